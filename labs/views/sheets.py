"""Handing in: the forms, the template, the upload and its preview."""

import io

from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language, gettext

from labs import access, corrections
from labs.forms.sheets import UploadForm, WrittenForm
from labs.handing_in import hand_in
from labs.models import Assignment, Role, Upload
from labs.precheck import Precheck, precheck
from labs.procedures import PROCEDURES
from labs.procedures.notices import UnreadableError
from labs.sheets.cells import Cells
from labs.sheets.reader import read_file
from labs.sheets.template import template
from labs.views.requests import UserRequest
from labs.worksheet import Worksheet


@login_required
def fill(request: UserRequest, pk: int) -> HttpResponse:
    assignment = get_object_or_404(access.assignments(request.user), pk=pk)
    worksheet = Worksheet(assignment, request.POST.dict(), adding=request.POST.get("add", ""))
    written = WrittenForm(request.POST or None)
    checked = None
    if request.method == "POST" and "add" not in request.POST:
        checked = precheck(assignment, worksheet.cells())
        if handed_in := _hand_in(request, assignment, worksheet.cells(), checked, written):
            return handed_in
        worksheet.attach(checked.errors, checked.doubts)
    context = {
        "assignment": assignment,
        "worksheet": worksheet,
        "written": written,
        "checked": checked,
    }
    return render(request, "labs/fill.html", context)


@login_required
def blank_template(request: UserRequest, pk: int) -> FileResponse:
    assignment = get_object_or_404(access.assignments(request.user), pk=pk)
    asked = {key: assignment.rubric.asked(key) for key in PROCEDURES}
    bench = assignment.bench.definition
    content = template(assignment.procedures, bench, asked, get_language(), gettext)
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=f"{assignment.slug}.xlsx")


@login_required
def upload(request: UserRequest, pk: int) -> HttpResponse:
    assignment = get_object_or_404(access.assignments(request.user), pk=pk)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    errors = []
    if form.is_valid():
        try:
            read_file(form.cleaned_data["content"], assignment.bench.definition)
        except UnreadableError as unreadable:
            errors = unreadable.errors
        else:
            stored = assignment.uploads.create(uploaded_by=request.user, **form.cleaned_data)
            return redirect("labs:preview", stored.pk)
    context = {"assignment": assignment, "upload_form": form, "errors": errors}
    return render(request, "labs/upload.html", context)


@login_required
def preview(request: UserRequest, pk: int) -> HttpResponse:
    stored = get_object_or_404(access.own_uploads(request.user), pk=pk)
    assignment = stored.assignment
    try:
        as_read = read_file(bytes(stored.content), assignment.bench.definition)
    except UnreadableError:
        return redirect("labs:upload", assignment.pk)
    cells = corrections.corrected(as_read, request.POST.dict())
    checked = precheck(assignment, cells)
    written = WrittenForm(request.POST or None)
    if handed_in := _hand_in(request, assignment, cells, checked, written, stored):
        return handed_in
    context = {
        "assignment": assignment,
        "upload": stored,
        "tables": corrections.review(cells, checked.errors),
        "procedures": PROCEDURES.values(),
        "checked": checked,
        "written": written,
    }
    return render(request, "labs/preview.html", context)


def _hand_in(
    request: UserRequest,
    assignment: Assignment,
    cells: Cells,
    checked: Precheck,
    written: WrittenForm,
    stored: Upload | None = None,
) -> HttpResponse | None:
    """The way to the result, if the student asked to hand in and nothing stands against it."""
    wanted = request.method == "POST" and "check" not in request.POST
    if not (wanted and checked.allows(request.POST.get("seen", "")) and written.is_valid()):
        return None
    member = access.membership(request.user, assignment.course)
    if member is None or member.role != Role.STUDENT:
        written.add_error(None, gettext("Only the course's students can hand in."))
        return None
    fields = written.cleaned_data
    submission = hand_in(
        assignment, member, cells=cells, upload=stored, written=fields, token=fields["token"]
    )
    return redirect(submission)
