"""Grades a stored submission. Doing so twice has the effect of doing it once."""

import logging
from dataclasses import asdict
from typing import Any

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F, Q

from labs import marks, references
from labs.marking.marker import mark
from labs.marking.report import Report
from labs.models import Assignment, Grade, Status, Submission
from labs.procedures.notices import Notice, Say, UnreadableError
from labs.sheets.cells import Cells
from labs.sheets.parsing import parse
from labs.sheets.reader import read_file

logger = logging.getLogger(__name__)

MOST_TRIES = 3
# Marking does not use the system curves or the costs.
_NOT_MARKED_AGAINST: Any = {"costs": True, "description": True, "paths": {"__all__": {"segments"}}}


def grade(submission_id: int) -> bool:
    """False if the grader crashed, and the sheet should be tried again."""
    waiting = Submission.objects.filter(pk=submission_id, status=Status.QUEUED)
    # Counted first, so that a sheet which kills its worker also runs out of tries.
    if not waiting.update(tries=F("tries") + 1):
        return True
    submission = Submission.objects.select_related("assignment__bench", "upload").get(
        pk=submission_id
    )
    if submission.tries > MOST_TRIES:
        logger.error("Submission %s failed after %s tries", submission_id, MOST_TRIES)
        _refuse(submission, Status.FAILED, [Say.GRADER_FAILED.at()])
        return True
    try:
        fresh = new_grade(submission, report_of(submission))
    except UnreadableError as unreadable:
        _refuse(submission, Status.UNREADABLE, unreadable.errors)
        return True
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        logger.exception("The grader crashed on submission %s", submission_id)
        return False
    if marks.award(submission, fresh):
        logger.info("Graded submission %s", submission_id)
    return True


def cells_of(submission: Submission) -> Cells:
    if submission.cells is not None:
        return Cells.from_json(submission.cells)
    assert submission.upload
    return read_file(bytes(submission.upload.content), submission.assignment.bench.definition)


def report_of(submission: Submission) -> Report:
    """The report that the assignment's bench and rubric give today."""
    assignment = submission.assignment
    benches = Q(user=submission.submitted_by_id)
    if assignment.virtual_bench == Assignment.Virtual.REQUIRED:
        benches |= Q(user__in=submission.authorships.values("user"))
        benches |= Q(group=submission.group_id) if submission.group_id else Q()
    reference = references.of_assignment(assignment, benches)
    return mark(parse(cells_of(submission), reference.bench), reference, assignment.rubric)


def new_grade(submission: Submission, report: Report) -> Grade:
    assignment = submission.assignment
    return Grade(
        submission=submission,
        score=report.score or 0.0,
        report_fields=report.model_dump(mode="json", exclude_defaults=True),
        rubric_fields=assignment.rubric.model_dump(mode="json"),
        bench_fields=assignment.bench.definition.model_dump(
            mode="json", exclude=_NOT_MARKED_AGAINST, exclude_none=True
        ),
    )


@transaction.atomic
def _refuse(submission: Submission, status: Status, errors: list[Notice]) -> None:
    """The sheet gives its attempt back, so an earlier one may count again."""
    waiting = Submission.objects.filter(pk=submission.pk, status=Status.QUEUED)
    if waiting.update(status=status, errors=[asdict(error) for error in errors]):
        marks.recount_authors(submission)
