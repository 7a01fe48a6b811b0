"""An assignment's grades, for Moodle or Canvas."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _

from labs import access
from labs.forms.exports import FillingForm, LayoutForm
from labs.models import Assignment
from labs.views.requests import UserRequest, assignment_of, posted


@login_required
def export(request: UserRequest, pk: int) -> HttpResponseBase:
    assignment = assignment_of(request, pk, *access.STAFF)
    form = FillingForm(assignment, *posted(request))
    if form.is_valid() and form.filling and (previewed := request.POST.get("download")):
        if previewed == form.filling.digest:
            return form.filling.download()
        messages.warning(request, _("The file would differ from the preview. Check it again."))
    return export_page(request, assignment, form=form)


def export_page(
    request: HttpRequest,
    assignment: Assignment,
    *,
    form: FillingForm | None = None,
    layouts: LayoutForm | None = None,
) -> HttpResponse:
    form = form or FillingForm(assignment)
    context = {"assignment": assignment, "form": form, "layouts": layouts or LayoutForm()}
    page = "export_preview" if form.kept_file else "export"
    return render(request, f"labs/lms/{page}.html", context | {"filling": form.filling})
