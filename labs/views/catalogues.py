"""Instructors' own catalogue entries. The shipped ones are not theirs to change."""

from django.contrib import messages
from django.db import transaction
from django.db.models import ProtectedError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from hydraulics.models import Entry
from hydraulics.views.catalogues import table_named
from labs.forms.catalogues import ImportForm, entry_form
from labs.views.requests import UserRequest, bench_owner_required, posted


@bench_owner_required
def add(request: UserRequest, name: str) -> HttpResponse:
    model = table_named(name)
    importing = "import" in request.POST
    form = entry_form(model, request.user, *(() if importing else posted(request)))
    import_form = ImportForm(model, request.user, *(posted(request) if importing else ()))
    if not (form.is_valid() or import_form.is_valid()):
        context = {"name": name, "title": model._meta.verbose_name_plural}
        return render(
            request, "labs/courses/entry.html", context | {"form": form, "import": import_form}
        )
    entries = import_form.cleaned_data["file"] if importing else [form.instance]
    with transaction.atomic():
        for entry in entries:
            entry.save()
    message = ngettext("%s entry was added.", "%s entries were added.", len(entries))
    messages.success(request, message % len(entries))
    return redirect("hydraulics:catalogue", name)


@bench_owner_required
def edit(request: UserRequest, name: str, key: str) -> HttpResponse:
    model = table_named(name)
    entry = get_object_or_404(model, owner=request.user, key=key)
    if "delete" in request.POST:
        delete(request, entry)
        return redirect("hydraulics:catalogue", name)
    form = entry_form(model, request.user, *posted(request), instance=entry)
    if form.is_valid():
        form.save()
        return redirect("hydraulics:catalogue", name)
    context = {"name": name, "title": model._meta.verbose_name_plural, "form": form}
    return render(request, "labs/courses/entry.html", context)


def delete(request: UserRequest, entry: Entry) -> None:
    try:
        entry.delete()
    except ProtectedError:
        messages.error(request, _("“%s” is in use, and cannot be deleted.") % entry)
    else:
        messages.success(request, _("“%s” was deleted.") % entry)
