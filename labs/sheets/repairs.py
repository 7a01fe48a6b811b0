"""Undoes the shortcuts of a hand-made sheet: blanks that mean "as above", and split tables."""

from collections.abc import Iterator
from dataclasses import replace

from labs.procedures import PROCEDURES, QUANTITIES
from labs.procedures.declaration import Kind
from labs.procedures.notices import Notice, Say
from labs.sheets.cells import Cell, CellTable
from labs.sheets.columns import AMOUNTS, HEADS, TAPS

_NEARBY = 8
_FLOWS = frozenset({"time", "flow"})
_FOLLOW_THE_FLOW = frozenset({"velocity", "reynolds", "f_theoretical"})
_OF_THE_WATER = frozenset({"temperature", "density", "viscosity", "dynamic_viscosity", "tank_area"})
_RESULTS = frozenset({"f_experimental", "k_experimental", "le_d_experimental"})


def is_complete(table: CellTable) -> bool:
    """It has the readings to stand alone. A path's flow may come from its gauging."""
    keys = table.keys
    if PROCEDURES[table.procedure].total:
        return "time" in keys
    return bool(keys & HEADS and keys & (_FLOWS | {"path"}))


def join_split_tables(tables: list[CellTable], notes: list[Notice]) -> list[CellTable]:
    """Readings in one table and their results in the next are one table."""
    joined: list[CellTable] = []
    for table in tables:
        first = next((t for t in reversed(joined[-_NEARBY:]) if _continues(t, table)), None)
        if first is None:
            joined.append(table)
            continue
        notes.append(Say.TABLES_JOINED.at(table.where, other=first.where))
        had = {(column.key, column.element) for column in first.columns}
        new = [i for i, c in enumerate(table.columns) if not c.key or (c.key, c.element) not in had]
        first.columns += [table.columns[i] for i in new]
        for row, more in zip(first.rows, table.rows, strict=True):
            row += [more[i] for i in new]
        first.constants += [c for c in table.constants if c.column.key not in first.keys]
        first.procedure = max(first.procedure, table.procedure, key=list(PROCEDURES).index)
    return joined


def _continues(first: CellTable, second: CellTable) -> bool:
    if len(first.rows) != len(second.rows) or first.keys & second.keys & (
        _RESULTS | TAPS | {"time"}
    ):
        return False
    for key in ("run", "path", "element"):
        names = [_texts(table, key) for table in (first, second)]
        if all(names) and names[0] != names[1]:
            return False
    if not first.keys & HEADS:
        # A gauging by path stays a table of its own, and lends its flow.
        return bool(second.keys & HEADS) and not second.keys & (_FLOWS | {"path"})
    adds_results = bool(second.keys & (_RESULTS | _FOLLOW_THE_FLOW)) and not first.keys & _RESULTS
    return adds_results and not second.keys & (TAPS | {"time"})


def _texts(table: CellTable, key: str) -> list[str]:
    index = table.index(key)
    return [] if index is None else [row[index].text for row in table.rows]


def gather_timings(table: CellTable) -> Iterator[Notice]:
    """Where every run has as many rows with only a time under it, they are its other timings."""
    time = table.index("time")
    heads = [i for i, column in enumerate(table.columns) if column.key in HEADS]
    if time is None or not heads or table.columns[time].repeat:
        return
    runs: list[list[list[Cell]]] = []
    for row in table.rows:
        if runs and all(row[i].is_blank or row[i].where == runs[-1][0][i].where for i in heads):
            runs[-1].append(row)
        else:
            runs.append([row])
    timings = len(runs[0])
    if timings == 1 or any(len(run) != timings or run[-1][time].is_blank for run in runs):
        return
    yield Say.TIMINGS_JOINED.at(runs[0][1][time].where)
    _one_row_each(table, runs)


def _one_row_each(table: CellTable, runs: list[list[list[Cell]]]) -> None:
    timings = len(runs[0])
    for index, column in enumerate(list(table.columns)):
        own = all(not r[1][index].is_blank and r[1][index].where != r[0][index].where for r in runs)
        if column.key == "flow" and own:
            table.columns[index] = replace(column, key="")
        elif column.key in AMOUNTS | {"time"} and own:
            table.columns[index] = replace(column, repeat=1)
            table.columns += [replace(column, repeat=n) for n in range(2, timings + 1)]
            for run in runs:
                run[0] += [row[index] for row in run[1:]]
    for run in runs:
        # What is written once for the run may stand on any of its rows.
        for row in run[1:]:
            run[0][: len(row)] = [b if a.is_blank else a for a, b in zip(run[0], row, strict=False)]
    table.rows = [run[0] for run in runs]


def drop_unlabelled_summaries(table: CellTable) -> Iterator[Notice]:
    """A last row with results alone, and no name or reading, is their mean."""
    own = HEADS | _FLOWS | {"run", "path", "element", "mean_flow"}
    last = table.rows[-1]
    if len(table.rows) > 2 and all(
        cell.is_blank for column, cell in zip(table.columns, last, strict=True) if column.key in own
    ):
        table.rows.pop()
        if filled := [cell for cell in last if not cell.is_blank]:
            yield Say.ROW_IGNORED.at(filled[0].where, text=" ".join(cell.text for cell in filled))


def fill_down(table: CellTable) -> Iterator[Notice]:
    """A blank takes the value above it, where that can only have been meant."""
    noted = set()
    above: list[Cell] | None = None
    for row in table.rows:
        cells = {
            c.key: cell for c, cell in zip(table.columns, row, strict=True) if not cell.is_blank
        }
        measured = cells.keys() & (_FLOWS if PROCEDURES[table.procedure].total else HEADS | _FLOWS)
        inherited = _inherited(table, row, above) if above and measured else set()
        for index, column in enumerate(table.columns):
            if (
                above
                and column.key in inherited
                and row[index].is_blank
                and not above[index].is_blank
            ):
                if column.key not in noted:
                    noted.add(column.key)
                    yield Say.FILLED_DOWN.at(row[index].where, quantity=column.key)
                row[index] = above[index]
        # A row that was prefilled and left unused still says which path follows.
        above = (
            row
            if measured or above is None
            else [old if new.is_blank else new for old, new in zip(above, row, strict=True)]
        )


def _inherited(table: CellTable, row: list[Cell], above: list[Cell]) -> set[str]:
    def differs(*keys: str) -> bool:
        pairs = zip(table.columns, row, above, strict=True)
        return any(c.key in keys and not a.is_blank and a.text != b.text for c, a, b in pairs)

    def blank(*keys: str) -> bool:
        pairs = zip(table.columns, row, above, strict=True)
        return all(a.is_blank or a.where == b.where for c, a, b in pairs if c.key in keys)

    keys = {"path", *AMOUNTS, *_OF_THE_WATER}
    if differs("temperature"):
        keys -= _OF_THE_WATER
    if differs("path"):
        return keys
    keys |= {"diameter", "roughness"}
    if not differs("diameter"):
        keys.add("relative_roughness")
    if not differs("element", "diameter"):
        keys |= {
            key for key, quantity in QUANTITIES.items() if quantity.kind is Kind.SETTING
        } - _OF_THE_WATER
        keys.add("element")
    # Fittings in a line share one flow. Runs on one element do not.
    if differs("element") and blank("time", "flow"):
        keys |= _FLOWS | (set() if differs("diameter") else _FOLLOW_THE_FLOW)
    return keys
