"""From a file or pasted text to the tables that it holds."""

from hydraulics.benches import BenchDefinition
from labs.procedures.notices import Notice, Say, UnreadableError, distinct
from labs.sheets import delimited, files, repairs, turning
from labs.sheets.cells import Cells, CellTable, Constant
from labs.sheets.columns import HEADS
from labs.sheets.grid import Grid
from labs.sheets.tables import Tab


def read_file(content: bytes, bench: BenchDefinition | None = None) -> Cells:
    """Raises `UnreadableError` if the file holds no lab table."""
    return _read(files.open_grids(content), bench)


def read_text(text: str, bench: BenchDefinition | None = None) -> Cells:
    return _read([delimited.split(text)], bench)


def _read(grids: list[Grid], bench: BenchDefinition | None) -> Cells:
    visible = [grid for grid in grids if not grid.hidden]
    tabs = [tab for grid in visible for tab in _tabs(grid, bench, [])]
    # A tab with nothing but constants speaks for the others.
    bare = (tab for tab in tabs if not (tab.tables or tab.grid.turned))
    shared = [constant for tab in bare for constant in tab.constants]
    if shared:
        tabs = [tab for grid in visible for tab in _tabs(grid, bench, shared)]
    notes = [note for tab in tabs for note in tab.notes]
    read = {tab.grid.name for tab in tabs if tab.tables or tab.constants}
    notes += [
        Say.TAB_IGNORED.at(g.name, text=g.name) for g in grids if g.rows and g.name not in read
    ]
    tables = [table for tab in tabs for table in tab.tables]
    for table in tables:
        notes += repairs.drop_unlabelled_summaries(table)
        notes += repairs.gather_timings(table)
    tables = _worth_keeping(repairs.join_split_tables(tables, notes), notes)
    if not tables:
        raise UnreadableError(Say.NO_TABLE.at())
    for table in tables:
        notes += repairs.fill_down(table)
    return Cells(tables, distinct(notes))


def _tabs(grid: Grid, bench: BenchDefinition | None, shared: list[Constant]) -> list[Tab]:
    """The grid as it stands or, if only that makes a table of it, with rows for columns."""
    upright = Tab(grid, bench, shared)
    if any(map(repairs.is_complete, upright.tables)):
        return [upright]
    turned = list(turning.turned(upright))
    whole = any(repairs.is_complete(table) for tab in turned for table in tab.tables)
    return turned if whole else [upright]


def _worth_keeping(tables: list[CellTable], notes: list[Notice]) -> list[CellTable]:
    """A table that lacks readings is a summary beside a whole one, and a mistake if alone."""
    whole = {table.procedure for table in tables if repairs.is_complete(table)}
    kept = []
    for table in tables:
        attempted = table.keys & (HEADS if whole else HEADS | {"flow", "time"})
        if repairs.is_complete(table) or (attempted and table.procedure not in whole):
            kept.append(table)
        else:
            notes.append(Say.TABLE_IGNORED.at(table.where))
    return kept
