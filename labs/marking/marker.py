"""Marks a sheet."""

import numpy as np

from labs.marking import provenance, score, sense
from labs.marking.agreement import deviation_of
from labs.marking.blanks import blanks_of
from labs.marking.claims import Checker
from labs.marking.fits import fits_of
from labs.marking.reference import Reference
from labs.marking.report import Claim, Report, ReportRow, ReportTable
from labs.marking.rubric import Rubric
from labs.marking.runs import Run, WorkedSheet, by_element
from labs.procedures.declaration import Kind, Total
from labs.procedures.notices import Notice, distinct
from labs.procedures.rows import Sheet, Table


def check(sheet: Sheet, reference: Reference, rubric: Rubric) -> tuple[list[Notice], list[Notice]]:
    """The warnings that marking would give, and the blanks that it would find, with no verdict.

    Raises `UnreadableError` for a sheet that cannot be marked.
    """
    worked = WorkedSheet(sheet, reference, rubric)
    return _warnings(worked), blanks_of(worked)


def mark(sheet: Sheet, reference: Reference, rubric: Rubric) -> Report:
    """The report. Raises `UnreadableError` for a sheet that cannot be marked."""
    worked = WorkedSheet(sheet, reference, rubric)
    with np.errstate(all="ignore"):
        tables = [_table(table, runs, worked) for table, runs in worked.tables]
    omitted = list(score.omissions(worked))
    report = Report(score=None, tables=tables, omitted=omitted, warnings=_warnings(worked))
    score.add_up(report, rubric)
    return report


def _warnings(worked: WorkedSheet) -> list[Notice]:
    return distinct([*provenance.warnings_of(worked), *sense.warnings_of(worked), *worked.warnings])


def _table(table: Table, runs: list[Run], worked: WorkedSheet) -> ReportTable:
    procedure, rubric, asked = table.procedure, worked.rubric, worked.asked(table)
    checkers = {id(run): Checker(run, rubric.tolerance_percent / 100) for run in runs}
    if procedure.total:
        for series in by_element(runs):
            _carry_into_total(procedure.total, [checkers[id(run)] for run in series], rubric)
    deviations = [deviation_of(run, rubric, worked.method) for run in runs]
    rows = [_row(run, checkers[id(run)].check(asked)) for run in runs]
    for row, run, deviation in zip(rows, runs, deviations, strict=True):
        row.deviation = deviation
        if rubric.steps is not None and (extra := [key for key in row.claims if key not in asked]):
            grounds = _grounds(run, asked)
            row.unmarked = [key for key in extra if key not in grounds]
    fits = list(fits_of(runs, deviations, rubric))
    return ReportTable(procedure=procedure.key, rows=rows, fits=fits)


def _grounds(run: Run, asked: tuple[str, ...]) -> set[str]:
    """All that the asked steps may follow from. A slip there is carried, so it must cost."""
    working, found = run.working, set(asked)
    steps, total = working.procedure.steps, working.procedure.total
    waiting = [*asked, *([total.of] if total and asked else [])]
    while waiting:
        found.add(key := waiting.pop())
        if key in working.formulas:
            waiting += {need for way in working.ways(steps[key]) for need in way.needs} - found
    return found


def _carry_into_total(total: Total, series: list[Checker], rubric: Rubric) -> None:
    """Let a path's mean follow from the student's own flows, right or wrong."""
    own = sum(checker.claimed.get(total.of, checker.known[total.of]) for checker in series)
    claims = [Checker(c.run, rubric.tolerance_percent / 100).check(()) for c in series]
    slipped = any(total.of in row and row[total.of].verdict == "wrong" for row in claims)
    for checker in series:
        if total.sum in checker.known:
            checker.hold(total.sum, right=[] if slipped else [own], slipped=[own])


def _row(run: Run, claims: dict[str, Claim]) -> ReportRow:
    working, givens = run.working, run.givens
    steps, used = working.procedure.steps, working.used
    computed = {key: working.known[key] for key in steps if key in working.known}
    read = givens.readings | {k: v for k, v in computed.items() if k not in working.formulas}
    readings = {
        key: read[key]
        for key, quantity in working.procedure.quantities.items()
        if key in read and (key in used or quantity.kind is Kind.RESULT)
    }
    return ReportRow(
        label=run.label,
        run=run.row.text("run") if run.row.text("path") else "",
        element=run.row.text("element"),
        section=run.section.key if run.section else None,
        readings=readings,
        repeats={key: list(e.repeats) for key, e in run.row.entries.items() if e.repeats},
        reference={k: v for k, v in givens.facts.items() if k in used and k not in readings},
        computed=computed,
        formulas={key: formula.name for key, formula in working.formulas.items()},
        claims=claims,
        unverified=provenance.unverified(run),
    )
