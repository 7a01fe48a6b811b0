"""What a sheet leaves undone, which its author may know before it is marked."""

from collections import Counter, defaultdict

from labs.marking.runs import WorkedSheet
from labs.marking.score import omissions
from labs.procedures.notices import Notice, Say


def blanks_of(sheet: WorkedSheet) -> list[Notice]:
    """One notice for each step that is blank somewhere, and each table with rows left out."""
    places = defaultdict(list)
    for table, runs in sheet.tables:
        for key in sheet.asked(table):
            for run in runs:
                if key in run.working.formulas and key not in run.givens.stated:
                    places[table.procedure.key, key].append(run.row.place(key))
    left_out = Counter(omission.procedure for omission in omissions(sheet))
    return [
        Say.STEP_BLANK.at(own[0], quantity=key, count=len(own)) for (_, key), own in places.items()
    ] + [Say.ROWS_LEFT_OUT.at(procedure=key, count=count) for key, count in left_out.items()]
