"""A ZIP of sheets that were collected elsewhere."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from labs import access
from labs.forms.files import WorksheetForm
from labs.forms.sheets import ArchiveForm
from labs.models import Role, Upload
from labs.submissions import collecting, uploading
from labs.submissions.collecting import Item
from labs.submissions.owners.findings import Reason
from labs.views.requests import (
    UserRequest,
    assignment_of,
    form_page,
    posted,
    refusal_shown,
    succeeds,
)


@login_required
def upload(request: UserRequest, pk: int) -> HttpResponse:
    assignment = assignment_of(request, pk, *access.STAFF)
    form = ArchiveForm(*posted(request))
    stored = Upload(assignment=assignment, uploaded_by=request.user)

    def store() -> None:
        collecting.load(stored, form.cleaned_data["file"])
        if worksheet := form.cleaned_data["worksheet"]:
            collecting.load_worksheet(stored, worksheet)
        uploading.store_unconfirmed(stored)

    if succeeds(form, store):
        return redirect("labs:archive", stored.pk)
    title = _("Upload collected sheets")
    return form_page(request, title, form, _("Match them"), assignment=assignment)


@login_required
def archive(request: UserRequest, pk: int) -> HttpResponse:
    staffed = access.assignments(request.user, *access.STAFF)
    stored = get_object_or_404(access.own_uploads(request.user), pk=pk, assignment__in=staffed)
    adds_worksheet = "add_worksheet" in request.POST
    form = WorksheetForm(*posted(request)) if adds_worksheet else WorksheetForm()
    if succeeds(form, lambda: collecting.load_worksheet(stored, form.cleaned_data["worksheet"])):
        stored.save(update_fields=["participants"])
        return redirect("labs:archive", stored.pk)
    taken = set(map(int, filter(_is_index, request.POST.getlist("take"))))
    items = []
    with refusal_shown(request):
        items = collecting.match(stored, _usernames(request), taken)
        if request.method == "POST" and not adds_worksheet and _is_as_seen(request, items):
            return _hand_in(request, stored, items)
    students = stored.assignment.course.memberships.filter(role=Role.STUDENT)
    context = {
        "assignment": stored.assignment,
        "items": sorted(items, key=_needing_attention_first),
        "matched": sum(item.owner is not None for item in items),
        "total": sum(not item.is_worksheet for item in items),
        "advice": list(dict.fromkeys(item.advice for item in items if item.advice)),
        "taken": taken,
        "students": students.select_related("user"),
        "form": form if adds_worksheet or collecting.may_need_worksheet(items) else None,
    }
    return render(request, "labs/submissions/archive.html", context)


def _is_index(text: str) -> bool:
    return text.isdecimal() and len(text) < 6


def _usernames(request: UserRequest) -> dict[int, str]:
    """By file. One that is typed comes after the suggestion that is ticked, and prevails."""
    return {
        int(key): next(filter(None, map(str.strip, reversed(request.POST.getlist(key)))), "")
        for key in filter(_is_index, request.POST)
    }


def _is_as_seen(request: UserRequest, items: list[Item]) -> bool:
    """A username may be mistyped, or give a student a second sheet that staff must see first."""
    seen = request.POST.getlist("rival")
    reassigned = (item for item in items if item.reason == Reason.CHOSEN)
    is_news = any(item.has_rivals and str(item.index) not in seen for item in reassigned)
    if is_news or any(item.mistyped for item in items):
        messages.warning(request, _("Nothing was handed in yet. Check the first files below."))
        return False
    return True


def _hand_in(request: UserRequest, stored: Upload, items: list[Item]) -> HttpResponse:
    count = len(collecting.collect(request.user, stored, items))
    done = ngettext("%s sheet was handed in.", "%s sheets were handed in.", count)
    messages.success(request, done % count)
    if left := sum(item.is_unsettled for item in items):
        warning = ngettext(
            "%s file was left out. To hand it in, upload the ZIP again.",
            "%s files were left out. To hand them in, upload the ZIP again.",
            left,
        )
        messages.warning(request, warning % left)
    return redirect(stored.assignment)


def _needing_attention_first(item: Item) -> tuple[bool, ...]:
    """The rest stay in the ZIP's order, which keeps a student's files together."""
    is_open = item.has_rivals or item.is_unsettled
    return not item.mistyped, not is_open, not is_open and item.student is not None
