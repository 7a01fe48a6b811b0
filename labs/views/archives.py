"""A ZIP of sheets that were collected elsewhere."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from labs import access
from labs.forms.archives import ArchiveChoices
from labs.forms.files import WorksheetForm
from labs.forms.sheets import ArchiveForm
from labs.models import Role, Upload
from labs.submissions import collecting, uploading
from labs.submissions.collecting import Item
from labs.views.requests import (
    UserRequest,
    assignment_of,
    form_page,
    posted,
    refusal_shown,
    succeeds,
)

_MOST_NAMES = 10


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
    is_handing_in = request.method == "POST" and not adds_worksheet
    kept = QueryDict(request.session.get(_session_key(stored)))
    choices = ArchiveChoices.read(request.POST if is_handing_in else kept)
    items = []
    with refusal_shown(request):
        items = collecting.match(stored, choices.usernames, choices.taken)
        if is_handing_in and choices.can_be_followed(items):
            _hand_in(request, stored, items)
            request.session[_session_key(stored)] = choices.to_keep(items)
            return redirect(stored.assignment)
        if is_handing_in:
            messages.warning(request, _("Nothing was handed in yet. Check the first files below."))
    students = stored.assignment.course.memberships.filter(role=Role.STUDENT)
    in_order = sorted(items, key=lambda item: _needing_attention_first(item, choices))
    waiting = [item for item in items if item.is_waiting]
    context = {
        "assignment": stored.assignment,
        "rows": [(item, *choices.contradictions.get(item.index, ("", ""))) for item in in_order],
        "ready": sum(bool(item.student) and not item.is_handed_in for item in items),
        "total": sum(not item.is_worksheet for item in items),
        "repeats": sum(item.is_handed_in for item in items),
        "waiting": len(waiting),
        "waiting_names": _names(waiting),
        "advice": list(dict.fromkeys(item.advice for item in items if item.advice)),
        "taken": choices.taken,
        "students": students.select_related("user"),
        "form": form if adds_worksheet or collecting.may_need_worksheet(items) else None,
    }
    return render(request, "labs/submissions/archive.html", context)


def _session_key(stored: Upload) -> str:
    """Of the choices that were followed, for when staff come back for what is left."""
    return f"archive-{stored.pk}"


def _hand_in(request: UserRequest, stored: Upload, items: list[Item]) -> None:
    if count := len(collecting.collect(request.user, stored, items)):
        done = ngettext("%s sheet was handed in.", "%s sheets were handed in.", count)
        messages.success(request, done % count)
    else:
        messages.info(request, _("Nothing new was handed in."))
    if repeats := sum(item.is_handed_in for item in items):
        said = ngettext(
            "%(count)s file is already handed in, and adds nothing.",
            "%(count)s files are already handed in, and add nothing.",
            repeats,
        )
        messages.info(request, said % {"count": repeats})
    if left := [item for item in items if item.is_unsettled]:
        warning = ngettext(
            "%(count)s file was left out: %(names)s.",
            "%(count)s files were left out: %(names)s.",
            len(left),
        ) % {"count": len(left), "names": _names(left)}
        address, back = reverse("labs:archive", args=[stored.pk]), _("Go back for what is left")
        messages.warning(request, format_html('{} <a href="{}">{}</a>', warning, address, back))


def _names(items: list[Item]) -> str:
    """Their students', or their own where they have none."""
    every = (f"{own.owner} ({own.owner.user.username})" if own.owner else own.name for own in items)
    names = list(dict.fromkeys(every))
    return "; ".join(names if len(names) <= _MOST_NAMES else [*names[:_MOST_NAMES], "…"])


def _needing_attention_first(item: Item, choices: ArchiveChoices) -> tuple[bool, ...]:
    """The rest stay in the ZIP's order, which keeps a student's files together."""
    is_refused = bool(item.mistyped) or item.index in choices.contradictions
    is_open = item.has_rivals or item.is_unsettled
    return not is_refused, not is_open, not is_open and item.student is not None
