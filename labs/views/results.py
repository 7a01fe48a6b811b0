"""A submission's result, and the explanation of each of its cells."""

from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django_htmx.http import HttpResponseClientRefresh

from hydraulics.downloads import download
from labs import access, feedback
from labs.models import Status, Submission
from labs.presentation import labels
from labs.presentation.charts import charts_of
from labs.presentation.results import Result
from labs.presentation.solutions import explanations
from labs.procedures import PROCEDURES


def visible_submission(request: HttpRequest, pk: int) -> Submission:
    submissions = access.submissions(request.user).select_related("assignment__course", "grade")
    return get_object_or_404(submissions.defer("cells"), pk=pk)


def result_context(request: HttpRequest, submission: Submission) -> dict[str, Any]:
    context: dict[str, Any] = {"submission": submission, "assignment": submission.assignment}
    if submission.grade and (report := feedback.report_for(request.user, submission)):
        context["result"] = Result(report, submission.grade.bench)
        context["rubric"] = submission.grade.rubric
        context["charts"] = charts_of(report)
    return context


@login_required
def submission(request: HttpRequest, pk: int) -> HttpResponse:
    return render(
        request, "labs/result.html", result_context(request, visible_submission(request, pk))
    )


@login_required
def status(request: HttpRequest, pk: int) -> HttpResponse:
    """Polled by the result page, which reloads once there is something to show."""
    found = get_object_or_404(access.submissions(request.user).only("status"), pk=pk)
    return (
        HttpResponse(status=204) if found.status == Status.QUEUED else HttpResponseClientRefresh()
    )


@login_required
def explain(request: HttpRequest, pk: int, table: int, row: int, key: str = "") -> HttpResponse:
    """One step, the row's `agreement` with theory, or with no key its whole worked solution."""
    found = visible_submission(request, pk)
    report = feedback.report_for(request.user, found)
    if not (report and found.grade) or table >= len(report.tables):
        raise Http404
    rows, procedure = report.tables[table].rows, PROCEDURES[report.tables[table].procedure]
    if row >= len(rows):
        raise Http404
    steps = explanations(procedure, rows[row], found.grade.bench, found.grade.rubric)
    steps = [step for step in steps if key in ("", step.quantity.key)]
    if key not in ("", "agreement") and not steps:
        raise Http404
    deviation = rows[row].deviation if key in ("", "agreement") else None
    context = {
        "submission": found,
        "assignment": found.assignment,
        "address": {"table": table, "row": row, "key": key},
        "procedure": procedure,
        "name": labels.row_name(rows[row]),
        "row": rows[row],
        "steps": steps,
        "deviation": deviation,
        "bands": found.grade.rubric.bands(deviation.quantity) if deviation else None,
        "rubric": found.grade.rubric,
        "withheld": report.withheld,
    }
    page = (
        "labs/_explanation.html" if request.headers.get("HX-Request") else "labs/explanation.html"
    )
    return render(request, page, context)


@login_required
def original_file(request: HttpRequest, pk: int) -> FileResponse:
    stored = visible_submission(request, pk).upload
    if stored is None:
        raise Http404
    return download(stored.name, bytes(stored.content), "application/octet-stream")
