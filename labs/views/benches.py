"""Defining a bench: from nothing, as a copy, or from a file."""

import re
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from hydraulics.models import Bench
from labs.courses import benches, experiments
from labs.courses.experiments import Experiment
from labs.forms.benches import BenchEditor, BenchFileForm
from labs.views.catalogues import delete
from labs.views.requests import UserRequest, bench_owner_required, posted


@bench_owner_required
def new(request: UserRequest) -> HttpResponse:
    if "import" in request.POST:
        return _import(request)
    original: dict[str, Any] = {}
    if key := request.GET.get("copy", "").strip("\0"):
        copied = get_object_or_404(Bench.objects.visible_to(request.user), key=key)
        original = copied.definition.model_dump() | {"name": {"en": _("Copy of %s") % copied}}
    return _edit(request, original, None)


@bench_owner_required
def edit(request: UserRequest, key: str) -> HttpResponse:
    bench = get_object_or_404(Bench, owner=request.user, key=key)
    if "delete" in request.POST:
        delete(request, bench)
        return redirect("hydraulics:index")
    return _edit(request, bench.definition.model_dump(), bench)


def _edit(request: UserRequest, original: dict[str, Any], bench: Bench | None) -> HttpResponse:
    expected = next(iter(experiments.named(request.GET.getlist("experiment"))), None)
    editor = BenchEditor(original, request.POST if request.method == "POST" else None, expected)
    if "redraw" in request.POST:
        editor.overlook_errors()
    elif editor.is_valid():
        try:
            saved = benches.save(request.user, editor.fields(), bench)
        except ValidationError as error:
            editor.general.add_error(None, error)
        else:
            return redirect(_after_saving(request, saved, expected))
    context = {"editor": editor, "bench": bench, "import": None if original else BenchFileForm()}
    return render(request, "labs/courses/bench.html", context)


def _after_saving(request: UserRequest, saved: Bench, expected: Experiment | None = None) -> str:
    """Back to the assignment's form if that led here, with this bench chosen."""
    if "more" in request.POST:
        kept = {name: value for name, value in request.GET.items() if name != "copy"}
        return reverse("labs:edit-bench", args=[saved.key], query=kept, fragment="new")
    offered = experiments.on(saved.definition)
    for name, route in (("course", "new-assignment"), ("assignment", "edit-assignment")):
        if offered and re.fullmatch("[0-9]{1,18}", pk := request.GET.get(name, "")):
            experiment = expected if expected and expected in offered else offered[0]
            query = {"experiment": experiment.key, "bench": saved.key}
            return reverse(f"labs:{route}", args=[pk], query=query)
    return saved.get_absolute_url()


def _import(request: UserRequest) -> HttpResponse:
    form = BenchFileForm(*posted(request))
    if form.is_valid():
        content = form.cleaned_data["file"].read(benches.LARGEST_DOCUMENT + 1)
        try:
            saved = benches.save(request.user, benches.from_file(content))
            return redirect(_after_saving(request, saved))
        except ValidationError as error:
            form.add_error("file", error)
    return render(request, "labs/courses/bench.html", {"editor": BenchEditor({}), "import": form})
