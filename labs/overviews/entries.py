"""Each student's grade and feedback in an assignment, as they leave Aforo."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import F
from django.utils.translation import gettext as _

from labs.grades import anonymity
from labs.grades.totals import points
from labs.grades.written import Breakdown, breakdowns
from labs.models import Assignment
from labs.models.criteria import out_of, rounded_points
from labs.overviews.standings import standings

_OF_THE_STANDING = ("mark", "provisional", "doubted", "days_late", "received_at", "released_at")


@dataclass(frozen=True)
class ReleasedGrade:
    share: float
    """From 0 to 1."""
    points: float
    """On the assignment's scale, as the student's page rounds it."""
    comment: str
    """Plain text, in the active language."""
    received_at: datetime
    sheet: int


def released_grades(assignment: Assignment) -> dict[int, ReleasedGrade]:
    """By user, for the students whose counting sheet is released and has a mark."""
    return {
        entry["user"]: ReleasedGrade(
            entry["mark"],
            points(entry["mark"], assignment.scale),
            entry["comment"],
            entry["received_at"],
            entry["sheet"],
        )
        for entry in entries(assignment).values()
        if entry.get("released_at") and entry["mark"] is not None
    }


def entries(assignment: Assignment) -> dict[int, dict[str, Any]]:
    """By membership. Of a student whose sheet is anonymous, it says only that."""
    anonymous = anonymity.aliases_in(assignment)
    rows = (
        standings(assignment)
        .annotate(comment=F("counting__submission__comment"))
        .values("pk", "user", "sheet", "comment", *_OF_THE_STANDING)
    )
    written = breakdowns(assignment)
    for row in rows:
        if work := written.get(row["sheet"]):
            row["comment"] = "\n".join(filter(None, (row["comment"], *_lines(work.for_students))))
    return {row["pk"]: {"anonymous": True} if row["sheet"] in anonymous else row for row in rows}


def scaled(share: float, assignment: Assignment, maximum: float) -> float:
    """Out of `maximum`, from the points that the student sees: 13.25 of 20 is 66.25 of 100."""
    return rounded_points(points(share, assignment.scale) * maximum / assignment.scale)


def status(entry: dict[str, Any]) -> str:
    if entry.get("anonymous"):
        return _("Anonymous until released")
    if entry.get("mark") is None:
        return _("Being graded") if entry.get("sheet") else _("Not handed in")
    if entry["doubted"] and not entry["released_at"]:
        return _("May be misread")
    if entry["provisional"]:
        return _("Written work not marked")
    return _("Released") if entry["released_at"] else _("Not released")


def _lines(work: Breakdown) -> Iterator[str]:
    """What the student's page says of the written work, without the levels' descriptions."""
    for level in work.levels:
        earned = f" ({out_of(level.points, level.criterion.most_points)})" * work.has_every_level
        yield f"{level.criterion}: {level}{earned}"
    yield from (comment.with_points for comment in work.comments)
    if work.points is not None:
        yield f"{_('Written work')}: {out_of(work.points, work.scheme.out_of)}"
