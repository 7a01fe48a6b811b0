"""Adds up the marks."""

from collections import Counter
from collections.abc import Collection, Iterator

from labs.marking.reference import path_key
from labs.marking.report import Omission, Report, ReportTable, Tally
from labs.marking.rubric import Rubric
from labs.marking.runs import WorkedSheet
from labs.procedures import PROCEDURES, layout


def omissions(sheet: WorkedSheet) -> Iterator[Omission]:
    """The runs of the bench's form that the sheet has no row for."""
    bench, rubric = sheet.reference.bench, sheet.rubric
    if bench is None or not rubric.every_section:
        return
    done = Counter(
        (table.procedure.key, run.section.key if run.section else path_key(run.row.text("path")))
        for table, runs in sheet.tables
        for run in runs
    )
    for key in rubric.procedures:
        procedure = PROCEDURES[key]
        asked = set(procedure.customary_steps if rubric.steps is None else rubric.asked(key) or ())
        columns = {quantity.key for quantity in layout.columns(procedure, bench, tuple(asked))}
        if "time" not in columns:
            asked.discard("flow")
        for blank in layout.blank_rows(procedure, bench, "en"):
            label = str(blank.given["path"])
            identity = (key, blank.section or path_key(label))
            done[identity] -= 1
            if done[identity] < 0:
                yield Omission(
                    procedure=key,
                    label=label,
                    section=blank.section,
                    steps=len(asked - blank.unused),
                    compared=bool(procedure.comparisons),
                )


def add_up(report: Report, rubric: Rubric, on_their_own: Collection[int] = ()) -> None:
    """Each step is one mark of the calculations, and each compared run one of the agreement.

    `on_their_own` has the `id` of each row that keeps its own band even in a fitted series.
    """
    claims = [
        claim.earns and row.unverified != "readings"
        for table in report.tables
        for row in table.rows
        for claim in row.marked.values()
    ]
    credits = [
        credit for table in report.tables for credit in _credits(table, rubric, on_their_own)
    ]
    steps = len(claims) + sum(omission.steps for omission in report.omitted)
    runs = len(credits) + sum(omission.compared for omission in report.omitted)
    if steps:
        earned = sum(claims)
        report.calculations = Tally(
            weight=rubric.calculations_weight, earned=earned, possible=steps
        )
    if runs:
        report.agreement = Tally(weight=rubric.agreement_weight, earned=sum(credits), possible=runs)
    tallies = [tally for tally in (report.agreement, report.calculations) if tally]
    weight = sum(tally.weight for tally in tallies)
    earned_weight = sum(tally.weight * tally.share for tally in tallies)
    report.score = round(earned_weight / weight, 6) if weight else 0.0


def _credits(table: ReportTable, rubric: Rubric, on_their_own: Collection[int]) -> list[float]:
    deviations = [row.deviation for row in table.rows]
    if rubric.agreement_on == "fit":
        for fit in table.fits:
            for index in fit.rows:
                if id(table.rows[index]) not in on_their_own:
                    deviations[index] = fit.deviation
    return [
        0.0 if row.unverified else rubric.credit(deviation.band)
        for row, deviation in zip(table.rows, deviations, strict=True)
        if deviation
    ]
