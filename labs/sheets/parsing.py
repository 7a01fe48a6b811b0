"""From cells to typed rows."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from hydraulics.benches import BenchDefinition
from hydraulics.text import words
from hydraulics.units import Unit, find_unit
from labs.procedures import PROCEDURES
from labs.procedures.declaration import Kind, Quantity
from labs.procedures.layout import unit_on
from labs.procedures.notices import Say, UnreadableError
from labs.procedures.rows import Entry, Row, Sheet, Table
from labs.sheets.cells import Cell, Cells, CellTable, Column
from labs.sheets.columns import HEADS
from labs.sheets.figures import FigureReader, as_read, decimal_mark

MOST_ROWS = 5000
_LONGEST_NAME = 120


def parse(cells: Cells, bench: BenchDefinition | None = None) -> Sheet:
    """The sheet's rows. A cell that cannot be read is kept in its row, with its problem."""
    sheet = Sheet([], list(cells.notes))
    mark = decimal_mark(
        cell
        for table in cells.tables
        for column, own in _by_column(table)
        if column.key not in ("", "path", "run", "element")
        for cell in own
    )
    for table in cells.tables:
        parser = _TableParser(table, bench, sheet, mark, by_hand=cells.by_hand)
        if parsed := parser.parse():
            sheet.tables.append(parsed)
        if sum(len(table.rows) for table in sheet.tables) > MOST_ROWS:
            raise UnreadableError(Say.TOO_MANY_ROWS.at(table.where, limit=MOST_ROWS))
    return sheet


def _by_column(table: CellTable) -> Iterator[tuple[Column, list[Cell]]]:
    for constant in table.constants:
        yield constant.column, [constant.cell] * len(table.rows)
    for index, column in enumerate(table.columns):
        yield column, [row[index] for row in table.rows]


class _TableParser:
    def __init__(
        self,
        table: CellTable,
        bench: BenchDefinition | None,
        sheet: Sheet,
        mark: str | None,
        *,
        by_hand: bool,
    ) -> None:
        self.table, self.bench, self.sheet = table, bench, sheet
        self.mark, self.by_hand = mark, by_hand
        self.procedure = PROCEDURES[table.procedure]

    def parse(self) -> Table | None:
        known_errors = len(self.sheet.errors)
        self._check_columns()
        columns = [
            (column, self._entries(column, cells))
            for column, cells in _by_column(self.table)
            if self._is_used(column)
        ]
        if len(self.sheet.errors) > known_errors:
            # The rows cannot be worked out, but their own bad cells can be listed too.
            self.sheet.errors.extend(e.problem for _, own in columns for e in own if e.problem)
            return None
        rows = [
            row
            for index, cells in enumerate(self.table.rows)
            for row in self._rows(cells[0].where, [(c, own[index]) for c, own in columns])
        ]
        offered = frozenset(column.key for column, _ in columns)
        return Table(self.procedure, self.table.where, offered, rows)

    def _is_used(self, column: Column) -> bool:
        quantity = self.procedure.quantities.get(column.key)
        if column.key == "tank_area" and "rise" not in self.table.keys:
            return False
        return quantity is not None and quantity.kind is not Kind.FACT

    def _check_columns(self) -> None:
        seen: dict[tuple[object, ...], Column] = {}
        for index, column in enumerate(self.table.columns):
            if not self._is_used(column):
                if not all(row[index].is_blank for row in self.table.rows):
                    text = column.heading or column.where
                    self.sheet.warnings.append(Say.COLUMN_IGNORED.at(column.where, text=text))
                continue
            first = seen.setdefault((column.key, column.repeat, *words(column.element)), column)
            if first is not column:
                self.sheet.errors.append(
                    Say.DUPLICATE_COLUMN.at(column.where, quantity=column.key, other=first.where)
                )

    def _entries(self, column: Column, cells: Sequence[Cell]) -> list[Entry]:
        quantity = self.procedure.quantities[column.key]
        if quantity.kind is Kind.NAME:
            return [Entry(cell.where, _name(cell)) for cell in cells]
        unit = self._unit(column, quantity, cells)
        mark = self.mark or decimal_mark(cells)
        reader = FigureReader(quantity, unit, column.scale, mark, self.by_hand, self.sheet.warnings)
        reader.settle_scale(column.where, cells)
        return [reader.entry(cell) for cell in cells]

    def _unit(self, column: Column, quantity: Quantity, cells: Sequence[Cell]) -> Unit:
        unit = find_unit(column.unit)
        if unit and as_read(unit, quantity).dimension is quantity.dimension:
            return unit
        assumed = self._likely_unit(column, quantity, cells)
        if not column.unit:
            if quantity.unit and any((n := cell.numeral) and not n.unit for cell in cells):
                self.sheet.warnings.append(
                    Say.UNIT_ASSUMED.at(column.where, quantity=quantity.key, unit=assumed.symbol)
                )
            return assumed
        say = Say.WRONG_UNIT if unit and quantity.unit else Say.UNKNOWN_UNIT
        self.sheet.errors.append(
            say.at(column.where, quantity=quantity.key, text=column.unit, unit=assumed.symbol)
        )
        return assumed

    def _likely_unit(self, column: Column, quantity: Quantity, cells: Sequence[Cell]) -> Unit:
        """That of the column's other cells, or of its twin (h2 beside h1), else the bench's."""
        twins = HEADS if column.key in HEADS else {column.key}
        units = [
            *(numeral.unit for cell in cells if (numeral := cell.numeral)),
            *(find_unit(c.unit) for c in self.table.columns if c.key in twins and c.unit),
        ]
        fitting = (
            unit
            for unit in units
            if unit and as_read(unit, quantity).dimension is quantity.dimension
        )
        return next(fitting, None) or unit_on(self.bench, quantity)

    def _rows(self, where: str, entries: list[tuple[Column, Entry]]) -> Iterator[Row]:
        """One row of cells is several runs if it spans fittings, or the timings of a gauging."""
        gauging = self.procedure.total is not None
        parts: dict[tuple[object, ...], list[tuple[Column, Entry]]] = defaultdict(list)
        for column, entry in entries:
            part = (column.repeat,) if gauging and column.repeat else words(column.element)
            parts[part].append((column, entry))
        common = parts.pop((), [])
        if not parts:
            yield Row(where, _combined(common))
        # A fitting that was not read at this flow has no run.
        filled = [own for own in parts.values() if any(entry.text for _, entry in own)]
        for own in filled or list(parts.values())[:1]:
            column, first = own[0]
            combined = _combined(common + own)
            if not gauging:
                combined["element"] = Entry(column.where, column.element[:_LONGEST_NAME])
            elif all(column.key != "flow" for column, _ in own) and "flow" in combined:
                # One flow for several timings is their mean.
                combined.setdefault("mean_flow", combined.pop("flow"))
            yield Row(first.where, combined)


def _name(cell: Cell) -> str:
    """An export may write path 1 as `1.0`."""
    return "" if cell.is_blank else re.sub(r"^(\d+)[.,]0+$", r"\1", cell.text)[:_LONGEST_NAME]


def _combined(entries: list[tuple[Column, Entry]]) -> dict[str, Entry]:
    """A later cell overrides a constant, and repeated timings become one entry."""
    combined: dict[str, Entry] = {}
    repeats = defaultdict(list)
    for column, entry in entries:
        if entry.text or not (column.key in combined and combined[column.key].text):
            combined[column.key] = entry
        if column.repeat and entry.text:
            repeats[column.key].append(entry)
    for key, own in repeats.items():
        values = tuple(entry.value for entry in own if entry.value is not None)
        spoiled = next((e for e in own if e.value is None), None)
        odd = next((e for e in own if (e.value or 0) <= 0), own[0])
        if spoiled or len(own) > 1:
            combined[key] = spoiled or replace(odd, value=fmean(values), repeats=values)
    return combined
