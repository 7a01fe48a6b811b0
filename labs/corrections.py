"""An uploaded sheet as it was understood, with the student's corrections to it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from labs.procedures import PROCEDURES, QUANTITIES
from labs.procedures.declaration import Kind, Procedure, Quantity
from labs.procedures.notices import Notice, Say
from labs.sheets.cells import Cell, Cells, CellTable, Column, Constant
from labs.sheets.columns import HEADS
from labs.sheets.grid import storable

_LONGEST = 120
_MOST_ROWS_SHOWN = 100


@dataclass
class Input:
    """A cell or a column, with the name of its form field and what is wrong with it."""

    name: str
    cell: Cell | None = None
    column: Column | None = None
    errors: list[Notice] = field(default_factory=list)
    corrected: bool = False

    @property
    def takes_a_unit(self) -> bool:
        assert self.column
        quantity = QUANTITIES.get(self.column.key)
        return bool(quantity is None or quantity.unit or self.column.unit)


@dataclass
class ReviewedTable:
    name: str
    procedure: Procedure
    where: str
    columns: list[Input]
    rows: list[list[Input]]
    constants: list[Input]

    @property
    def shown_rows(self) -> list[list[Input]]:
        """Of a very long table, its start and the rows that need or have had a correction."""
        first, rest = self.rows[:_MOST_ROWS_SHOWN], self.rows[_MOST_ROWS_SHOWN:]
        marked = [row for row in rest if any(own.errors or own.corrected for own in row)]
        return first + marked[:_MOST_ROWS_SHOWN]

    @cached_property
    def spans_fittings(self) -> bool:
        """Whether its columns may each belong to a fitting."""
        columns = [own.column for own in self.columns if own.column]
        keys = [column.key for column in columns if column.key]
        return any(column.element for column in columns) or any(
            keys.count(key) > 1 for key in HEADS
        )

    @property
    def meanings(self) -> list[Quantity]:
        return [q for q in self.procedure.quantities.values() if q.kind is not Kind.FACT]


def corrected(cells: Cells, data: Mapping[str, str]) -> Cells:
    """The cells with the posted changes. A change to a merged cell holds wherever it stands."""
    changes: dict[str, Cell] = {}
    notes = list(cells.notes)
    for table in review(cells):
        for own in (*table.constants, *(own for row in table.rows for own in row)):
            assert own.cell
            text = _posted(data, own.name, own.cell.text)
            if text != own.cell.text and own.cell.where not in changes:
                changes[own.cell.where] = Cell(own.cell.where, text or None)
                notes.append(Say.CELL_CORRECTED.at(own.cell.where, text=own.cell.text, other=text))
    tables = [_table(table, f"t{t}", data, changes) for t, table in enumerate(cells.tables)]
    return Cells(tables, notes, cells.by_hand)


def review(cells: Cells, errors: Iterable[Notice] = ()) -> list[ReviewedTable]:
    by_place = defaultdict(list)
    for error in errors:
        by_place[error.where].append(error)

    changed = {note.where for note in cells.notes if note.code == "cell_corrected"}

    def at(where: str) -> list[Notice]:
        return by_place.get(where, [])

    return [
        ReviewedTable(
            f"t{t}",
            PROCEDURES[table.procedure],
            table.where,
            [Input(f"t{t}-c{c}", None, own, at(own.where)) for c, own in enumerate(table.columns)],
            [
                [
                    Input(
                        f"t{t}-r{r}-c{c}",
                        cell,
                        table.columns[c],
                        at(cell.where),
                        cell.where in changed,
                    )
                    for c, cell in enumerate(row)
                ]
                for r, row in enumerate(table.rows)
            ],
            [
                Input(f"t{t}-k{k}", own.cell, own.column, at(own.cell.where))
                for k, own in enumerate(table.constants)
            ],
        )
        for t, table in enumerate(cells.tables)
    ]


def _posted(data: Mapping[str, str], name: str, original: str) -> str:
    text = " ".join(storable(data.get(name, original)).split())
    return text if text == original else text[:_LONGEST]


def _table(
    table: CellTable, name: str, data: Mapping[str, str], changes: dict[str, Cell]
) -> CellTable:
    chosen = data.get(f"{name}-procedure", "")
    procedure = PROCEDURES.get(chosen, PROCEDURES[table.procedure])

    def column(own: Column, field_name: str) -> Column:
        key = data.get(f"{field_name}-key", own.key)
        return replace(
            own,
            key=key if key in procedure.quantities else "",
            unit=_posted(data, f"{field_name}-unit", own.unit),
            element=_posted(data, f"{field_name}-element", own.element),
        )

    return CellTable(
        procedure.key,
        table.where,
        [column(own, f"{name}-c{c}") for c, own in enumerate(table.columns)],
        [[changes.get(cell.where, cell) for cell in row] for row in table.rows],
        [
            Constant(column(own.column, f"{name}-k{k}"), changes.get(own.cell.where, own.cell))
            for k, own in enumerate(table.constants)
        ],
    )
