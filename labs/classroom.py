"""A whole class's results on one assignment, for its staff. Nothing here changes a mark."""

import hashlib
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from statistics import median, quantiles

from django.db import transaction
from django.db.models import F

from labs import benches, courses
from labs.accounts.models import User
from labs.marking.report import Report, ReportRow
from labs.marking.uncertainty import COVERAGE_95
from labs.models import Assignment, Event, Grade
from labs.procedures import QUANTITIES
from labs.procedures.declaration import Kind
from labs.standings import standings

_FEWEST_FIGURES = 5
_FEWEST_RUNS = 2
_RARE = 0.01


@dataclass(frozen=True)
class Sheet:
    """`team` is the same for students who may rightly share their readings."""

    pk: int
    name: str
    team: str


@dataclass
class Spread:
    """One test section's results, with one value for each sheet."""

    section: str
    quantity: str
    values: list[float] = field(default_factory=list)
    theories: list[float] = field(default_factory=list)

    @property
    def theory(self) -> float:
        """It depends on each run's own flow, so the class has a median of it too."""
        return median(self.theories)

    @property
    def median(self) -> float:
        return median(self.values)

    @property
    def quartiles(self) -> list[float]:
        return quantiles(self.values, method="inclusive") if self.values[1:] else self.values * 3


@dataclass
class Classroom:
    sheets: int = 0
    points: list[tuple[float, float, str]] = field(default_factory=list)
    roughnesses: set[float] = field(default_factory=set)
    spreads: dict[str, Spread] = field(default_factory=dict)
    slips: Counter[str] = field(default_factory=Counter)
    identical: list[list[Sheet]] = field(default_factory=list)
    too_good: list[Sheet] = field(default_factory=list)

    @property
    def every_spread(self) -> list[Spread]:
        return list(self.spreads.values())

    def add(self, sheet: Sheet, report: Report) -> None:
        rows = [row for table in report.tables for row in table.rows]
        self.sheets += 1
        self.slips.update({c.mistake for row in rows for c in row.claims.values() if c.mistake})
        own = defaultdict(list)
        for row in rows:
            if row.computed.get("f_experimental", 0) > 0:
                point = (row.computed["reynolds"], row.computed["f_experimental"], sheet.name)
                self.points.append(point)
                self.roughnesses.add(row.computed["relative_roughness"])
            if row.section and (found := row.deviation):
                self.spreads.setdefault(row.section, Spread(row.section, found.quantity))
                own[row.section].append(found)
        for section, runs in own.items():
            self.spreads[section].values.append(median(run.experimental or 0 for run in runs))
            self.spreads[section].theories.append(median(run.theoretical or 0 for run in runs))
        if _is_too_good(rows):
            self.too_good.append(sheet)


def classroom(assignment: Assignment) -> Classroom:
    """From the attempt that counts for each student."""
    graded = standings(assignment).annotate(grade=F("counting__submission__grade"))
    sheets = {
        member.grade: Sheet(
            member.sheet,
            str(member.group if assignment.in_groups and member.group else member.user),
            f"group {member.group_id}" if member.group_id else f"user {member.user_id}",
        )
        for member in graded.filter(grade__isnull=False)
    }
    reports = Grade.objects.filter(pk__in=graded.values("grade")).values_list("pk", "report_fields")
    room, holders = Classroom(), defaultdict(list)
    for pk, fields in reports.iterator(100):
        if sheet := sheets.get(pk):
            report = Report.model_validate(fields)
            room.add(sheet, report)
            for table in report.tables:
                if len(figures := _measured(table.rows)) >= _FEWEST_FIGURES:
                    holders[figures].append(sheet)
    alike = (tuple(same) for same in holders.values() if len({own.team for own in same}) > 1)
    room.identical = [list(same) for same in dict.fromkeys(alike)]
    return room


def fingerprint(assignment: Assignment) -> str:
    """It changes when a grade that counts, a lab group or the bench does."""
    graded = standings(assignment).order_by("pk")
    counting = list(graded.values_list("counting__submission__grade", "group"))
    return hashlib.sha256(repr((counting, assignment.bench.document)).encode()).hexdigest()


def _measured(rows: Iterable[ReportRow]) -> tuple[float, ...]:
    """A table's readings in any order, without the bench's sizes, which everybody shares."""
    return tuple(
        sorted(
            float(f"{value:.6g}")
            for row in rows
            for key, value in row.readings.items()
            if QUANTITIES[key].kind is Kind.RESULT
        )
    )


def _is_too_good(rows: Iterable[ReportRow]) -> bool:
    """Whether reading the scales would come this close to theory under once in a hundred times.

    The squared deviations, in standard uncertainties, add up as χ². Its lower tail is bounded by
    (χ²/2)^(n/2) / Γ(n/2 + 1).
    """
    scores = [
        (COVERAGE_95 * (found.percent or 0) / found.uncertainty_percent) ** 2
        for found in (row.deviation for row in rows)
        if found and found.uncertainty_percent and not found.theory_range
    ]
    half = len(scores) / 2
    chance = half * math.log(max(sum(scores), 1e-300) / 2) - math.lgamma(half + 1)
    return len(scores) >= _FEWEST_RUNS and chance < math.log(_RARE)


@transaction.atomic
def adopt_medians(user: User, assignment: Assignment, sections: Collection[str] = ()) -> int:
    """Make the medians of these sections, or of all, the references. Returns how many.

    A bench that is not the user's own is copied first. Marks move only with a regrade.
    """
    medians = {
        key: float(f"{spread.median:.4g}")
        for key, spread in classroom(assignment).spreads.items()
        if (key in sections or not sections) and 0 < spread.median <= 1e6
    }
    fields, adopted = assignment.bench.definition.model_dump(), 0
    for section in (section for path in fields["paths"] for section in path["sections"]):
        if new := medians.get(section["key"]):
            change = {"subject": section["key"], "old": section["reference"] or "", "new": new}
            assignment.events.create(user=user, action=Event.Action.REFERENCE, **change)
            section["reference"], adopted = new, adopted + 1
    if adopted:
        own = assignment.bench if assignment.bench.owner_id == user.pk else None
        if own is None:
            fields["name"] = {k: f"{v} · {assignment.course}" for k, v in fields["name"].items()}
        assignment.bench = benches.save(user, fields, own)
        courses.save_assignment(user, assignment)
    return adopted
