"""Turns the blocks of a grid into tables: which rows are runs, and which constants hold."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, field, replace
from operator import attrgetter

from hydraulics import fitting_names
from hydraulics.benches import BenchDefinition
from hydraulics.text import words
from labs.procedures import PROCEDURES, QUANTITIES
from labs.procedures.declaration import Kind
from labs.procedures.notices import Notice, Say, UnreadableError
from labs.sheets import vocabulary
from labs.sheets.blocks import Block, Scan
from labs.sheets.cells import Cell, CellTable, Constant
from labs.sheets.columns import Candidate, Settlement
from labs.sheets.constants import Found, caption, constant
from labs.sheets.grid import Grid
from labs.sheets.headings import read_heading

_ROW = attrgetter("row")


@dataclass
class Stretch:
    """Rows of a block with no caption or constant between them, and each mean row's last run."""

    rows: list[int] = field(default_factory=list)
    means: dict[int, int] = field(default_factory=dict)


class Tab:
    """The tables of one grid. `shared` are constants from elsewhere, which its own override."""

    def __init__(
        self, grid: Grid, bench: BenchDefinition | None, shared: list[Constant] | None = None
    ) -> None:
        self.grid, self.bench, self.shared = grid, bench, shared or []
        self.scan = Scan(grid)
        self.notes: list[Notice] = []
        self.used: set[str] = set()
        self.found: list[Found] = []
        self._stated: dict[str, list[Found]] = defaultdict(list)
        stretches = [
            (block, columns, stretch)
            for block, columns in self._spans(list(self.scan.blocks()))
            for stretch in self._stretches(block, columns)
            if not self._is_a_row_of_constants(block, stretch)
        ]
        self._gather_constants()
        self.tables: list[CellTable] = []
        self._last_rows: dict[int, int] = {}
        for block, columns, stretch in stretches:
            self.tables.append(self._table(block, columns, stretch))
        self._note_unused_rows(min((block.header[0] for block, _, _ in stretches), default=None))

    @property
    def constants(self) -> list[Constant]:
        return [found.constant for found in self.found if found.key not in ("path", "element")]

    def _spans(self, blocks: list[Block]) -> list[tuple[Block, list[int]]]:
        """Each block's columns: those with a header, and unheaded ones that touch them."""
        spans = []
        headed: dict[int, set[int]] = defaultdict(set)
        for block in blocks:
            headed[block.header[0]].update(block.lines)
        for block in blocks:
            others = headed[block.header[0]] - block.lines.keys()
            filled = {c for row in block.body for c in self.scan.free(row)} - others
            first, last = min(block.lines), max(block.lines)
            while last + 1 in filled:
                last += 1
            while first - 1 in filled:
                first -= 1
            between = (c for c in range(first, last + 1) if c in block.lines or c in filled)
            spans.append((block, list(between)))
            self.used.update(c.where for row in block.header for c in self.scan.free(row).values())
        return spans

    def _stretches(self, block: Block, columns: list[int]) -> list[Stretch]:
        stretches = [Stretch()]
        previous = block.header[-1]
        for row in block.body:
            cells = {c: cell for c in columns if not (cell := self.grid.at(row, c)).is_blank}
            free = {c: cell for c, cell in self.scan.free(row).items() if c in cells}
            if _is_summary(cells):
                if stretches[-1].rows and _is_summary(cells, vocabulary.MEANS):
                    stretches[-1].means[stretches[-1].rows[-1]] = row
                    self.scan.constants[row] = []
            elif self._is_run(block, free, after_a_gap=row > previous + 1):
                self._refuse_split_numbers(block, row)
                stretches[-1].rows.append(row)
                self.used.update(cell.where for cell in cells.values())
                previous = row
            elif stretches[-1].rows and (
                len(free) < len(cells) or any(map(caption, free.values()))
            ):
                stretches.append(Stretch())
        return [stretch for stretch in stretches if stretch.rows]

    def _is_run(self, block: Block, cells: dict[int, Cell], *, after_a_gap: bool) -> bool:
        under_a_quantity = {
            cell.where: cell
            for column, cell in cells.items()
            if (heading := read_heading(*block.lines.get(column, ()))).is_known
            and not any(QUANTITIES[key].kind is Kind.NAME for key in heading.keys[:1])
        }.values()
        figures = sum(cell.is_figure for cell in under_a_quantity)
        # Words alone are mistyped figures in a row, and remarks beside a transposed table.
        if len(under_a_quantity) > 2 and not after_a_gap and (figures or not self.grid.turned):
            return True
        return (
            figures > 1
            or (figures == 1 and not after_a_gap)
            or (
                figures == 1
                and len(under_a_quantity) == 1
                and all(
                    cell.is_figure or fitting_names.names_a_fitting(cell.text)
                    for cell in cells.values()
                )
            )
        )

    def _refuse_split_numbers(self, block: Block, row: int) -> None:
        """Unquoted decimal commas in a comma-separated file shift every later cell."""
        last = max(max(self.grid.rows[line]) for line in block.header)
        beyond = self.scan.free(row).get(last + 1)
        if self.grid.comma_separated and beyond and beyond.is_figure:
            raise UnreadableError(Say.RAGGED_ROW.at(beyond.where))

    def _is_a_row_of_constants(self, block: Block, stretch: Stretch) -> bool:
        """`D (mm) | L (m) | T (°C)` over a single row of values."""
        row = stretch.rows[0]
        cells = {
            c: self.grid.at(row, c) for c, lines in block.lines.items() if read_heading(*lines).keys
        }
        stated = {
            c: constant(block.lines[c][0], cell, *block.lines[c][1:]) for c, cell in cells.items()
        }
        if len(stretch.rows) > 1 or not all(stated.values()):
            return False
        self.found += [Found(own, row, (c,)) for c, own in stated.items() if own]
        return True

    def _gather_constants(self) -> None:
        for row in self.scan.numbers:
            outside = [
                found
                for found in self.scan.constants[row]
                if self.used.isdisjoint(self.scan.stating([found]))
            ]
            self.used |= self.scan.stating(outside)
            self.found += outside
            for column, cell in self.scan.free(row).items():
                if cell.where not in self.used and cell.is_words and (named := caption(cell)):
                    self.found.append(Found(named, row, (column,)))
                    self.used.add(cell.where)
        self.found.sort(key=_ROW)
        for found in self.found:
            self._stated[found.key].append(found)

    def _constants_for(self, columns: list[int], stretch: Stretch) -> dict[str, Constant]:
        """The nearest above wins, and over its own columns first. One below is a last resort."""
        top = stretch.rows[0]
        since = self._last_rows.get(columns[-1], -1)
        self._last_rows.update(dict.fromkeys(columns, stretch.rows[-1]))
        chosen = {own.column.key: own for own in self.shared}
        for key, stated in self._stated.items():
            start, end = (bisect_left(stated, row, key=_ROW) for row in (since + 1, top))
            recent, is_name = stated[start:end], key in ("path", "element")
            overhead = [found for found in recent if columns[0] <= found.columns[0] <= columns[-1]]
            if recent or (end and not is_name):
                chosen[key] = (overhead or [stated[end - 1]])[-1].constant
            # A constant below that is stated more than once belongs to the tables after it.
            elif len(stated) == 1 and not is_name and key != "flow":
                chosen[key] = stated[0].constant
        return chosen

    def _table(self, block: Block, columns: list[int], stretch: Stretch) -> CellTable:
        constants = self._constants_for(columns, stretch)
        candidates = [
            Candidate(
                self._header_cell(block, c).where,
                block.lines.get(c, ()),
                [self.grid.at(row, c) for row in stretch.rows],
            )
            for c in columns
        ]
        candidates = [c for c in candidates if c.lines or not c.is_empty]
        named = constants["element"].cell.text if "element" in constants else ""
        settled = Settlement(
            candidates, constants, self.bench, fitting_names.names_a_fitting(named)
        )
        self.notes += settled.notes
        table = CellTable(
            settled.procedure.key,
            candidates[0].where,
            [candidate.column() for candidate in candidates],
            [list(row) for row in zip(*(c.cells for c in candidates), strict=True)],
            list(constants.values()),
        )
        if PROCEDURES[table.procedure].total:
            self._add_means(table, columns, stretch)
        return table

    def _header_cell(self, block: Block, column: int) -> Cell:
        """The lowest, which no other column shares."""
        cells = [self.grid.at(row, column) for row in reversed(block.header)]
        return next((cell for cell in cells if not cell.is_blank), cells[0])

    def _add_means(self, table: CellTable, columns: list[int], stretch: Stretch) -> None:
        """A mean row under a gauging holds the student's mean flow."""
        index = table.index("flow")
        if index is None or not stretch.means or "mean_flow" in table.keys:
            return
        first = table.rows[0][index].where
        column = next(c for c in columns if self.grid.at(stretch.rows[0], c).where == first)
        table.columns.append(replace(table.columns[index], key="mean_flow", repeat=0))
        for cells, row in zip(table.rows, stretch.rows, strict=True):
            mean = self.grid.at(stretch.means[row], column) if row in stretch.means else None
            if mean and mean.is_figure:
                self.used.update(self.grid.at(stretch.means[row], c).where for c in columns)
            cells.append(
                mean if mean and mean.is_figure else Cell(self.grid.where(row, columns[-1] + 1))
            )

    def _note_unused_rows(self, first_header: int | None) -> None:
        """Titles need no mention. Anything from the first table on does, and so does any number."""
        for row in self.scan.numbers if first_header is not None else ():
            cells = {c.where: c for c in self.grid.rows[row].values() if c.where not in self.used}
            left = [cell for cell in cells.values() if not cell.is_blank]
            if left and (row > (first_header or 0) or any(cell.is_figure for cell in left)):
                text = " ".join(cell.text for cell in left)
                self.notes.append(Say.ROW_IGNORED.at(left[0].where, text=text))


def _is_summary(cells: dict[int, Cell], marks: frozenset[str] = vocabulary.SUMMARIES) -> bool:
    """A row of means or totals."""
    labels = [cell.text for cell in cells.values() if cell.is_words]
    return any(
        marks.intersection(words(label)) and not fitting_names.names_a_fitting(label)
        for label in labels
    )
