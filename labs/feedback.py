"""How much of a report its reader may see now."""

from typing import Any

from django.utils import timezone

from labs import access
from labs.marking.report import Feedback, Report
from labs.marking.withholding import LEVELS, withhold
from labs.models import Assignment, Submission


def shown_to_authors(submission: Submission) -> set[Feedback]:
    """A release shows everything, deadline or not."""
    assignment = submission.assignment
    past_deadline = assignment.due_at is not None and assignment.due_at < timezone.now()
    open_now = {
        Assignment.Shown.AT_ONCE.value: True,
        Assignment.Shown.AFTER_DEADLINE.value: past_deadline,
        Assignment.Shown.ON_RELEASE.value: False,
    }
    return {
        level
        for level in LEVELS
        if submission.released_at or open_now[getattr(assignment, f"{level}_shown")]
    }


def report_for(user: Any, submission: Submission) -> Report | None:
    """The only way from a submission to a report that leaves the server."""
    if submission.grade is None:
        return None
    report = submission.grade.report
    if access.is_staff(user, submission.assignment.course):
        return report
    return withhold(report, shown_to_authors(submission))
