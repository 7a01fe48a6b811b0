"""Finds the blocks of a grid: a header of one or more lines, with the rows under it."""

from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from hydraulics import fitting_names
from labs.procedures import QUANTITIES
from labs.procedures.declaration import Kind
from labs.sheets.cells import Cell
from labs.sheets.constants import Found, caption, constants_in
from labs.sheets.grid import Grid
from labs.sheets.headings import read_heading, unit_alone

_MOST_HEADER_LINES = 4


@dataclass
class Block:
    """`lines` holds each column's header cells, top down. `body` are the rows down to the next."""

    header: list[int]
    lines: dict[int, tuple[str, ...]]
    body: list[int] = field(default_factory=list)


class Scan:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.numbers = sorted(
            row for row, cells in grid.rows.items() if not all(c.is_blank for c in cells.values())
        )
        self.constants = {row: constants_in(row, grid.rows[row]) for row in self.numbers}

    def blocks(self) -> Iterator[Block]:
        headers: list[list[int]] = []
        for position, row in enumerate(self.numbers):
            if (not headers or row > headers[-1][-1]) and self._starts_a_header(row):
                floor = headers[-1][-1] if headers else -1
                headers.append(self._header_rows(position, floor))
        for header, following in zip(headers, [*headers[1:], None], strict=False):
            end = following[0] if following else self.numbers[-1] + 1
            body = self.numbers[bisect(self.numbers, header[-1]) : bisect(self.numbers, end - 1)]
            for lines in self._side_by_side(self._lines(header)):
                yield Block(header, lines, body)

    def free(self, row: int) -> dict[int, Cell]:
        """A row's cells, less those that state a constant."""
        taken = self.stating(self.constants[row])
        cells = self.grid.rows[row]
        return {c: cells[c] for c in sorted(cells) if cells[c].where not in taken}

    def stating(self, constants: list[Found]) -> set[str]:
        return {self.grid.at(found.row, c).where for found in constants for c in found.columns}

    def _distinct(self, row: int) -> list[Cell]:
        return list({c.where: c for c in self.free(row).values() if not c.is_blank}.values())

    def _starts_a_header(self, row: int) -> bool:
        cells = self._distinct(row)
        figures = sum(cell.is_figure for cell in cells)
        if 4 * figures > len(cells):
            return False
        headings = [read_heading(cell.text) for cell in cells if cell.is_words]
        known = [heading for heading in headings if heading.is_known]
        measured = any(QUANTITIES[k].kind is not Kind.NAME for h in known for k in h.keys)
        return len(known) >= max(2, 3 * figures) and measured

    def _header_rows(self, position: int, floor: int) -> list[int]:
        header = [self.numbers[position]]
        for row in self.numbers[position + 1 : position + _MOST_HEADER_LINES]:
            if not self._continues(header, row):
                break
            header.append(row)
        if len(header) > 1 and self._is_only_a_title(header):
            return header[1:]
        above = self.numbers[position - 1] if position else floor
        if above > floor and above >= header[0] - 2 and self._groups(above, header[0]):
            header.insert(0, above)
        return header

    def _is_only_a_title(self, header: list[int]) -> bool:
        """A line of two or three words, set apart from the full header under it."""
        first, second = (len(self._distinct(row)) for row in header[:2])
        apart = header[1] > header[0] + 1 and self._starts_a_header(header[1])
        return (
            apart
            and 2 * first < second
            and not any(unit_alone(c.text) for c in self._distinct(header[1]))
        )

    def _continues(self, header: list[int], row: int) -> bool:
        above = {cell.where for cell in self.grid.rows[header[-1]].values()}
        cells = [cell for cell in self._distinct(row) if cell.where not in above]
        if not cells:
            return bool(self._distinct(row))
        if any(cell.is_figure for cell in cells):
            return self._numbers_repeats(header[-1], row)
        if len(cells) == 1 and caption(cells[0]):
            return False
        fitting = sum(
            unit_alone(cell.text)
            or read_heading(cell.text).is_known
            or bool(read_heading(cell.text).qualifier)
            or (len(cells) > 1 and fitting_names.names_a_fitting(cell.text))
            for cell in cells
        )
        return 2 * fitting > len(cells)

    def _numbers_repeats(self, above: int, row: int) -> bool:
        """`1 | 2 | 3` under one header that spans them."""
        figures = {c: cell for c, cell in self.free(row).items() if cell.is_figure}
        start = None
        for column, cell in figures.items():
            over, before = self.grid.at(above, column), self.grid.at(above, column - 1)
            if cell.text == "1" and column + 1 in figures:
                start = column
            elif (
                start is None
                or cell.text != str(column - start + 1)
                or not (over.is_blank or over.where == before.where)
            ):
                return False
        return len(figures) > 1 and all(
            figures[c + 1].text == "2" for c, cell in figures.items() if cell.text == "1"
        )

    def _groups(self, above: int, row: int) -> bool:
        """Whether the row over a header names groups of its columns, rather than the table."""
        cells = self._distinct(above)
        if not cells or not all(cell.is_words for cell in cells):
            return False
        if all(caption(cell) and not fitting_names.names_a_fitting(cell.text) for cell in cells):
            return False
        starts_at_the_edge = min(self.free(above)) <= min(self.free(row))
        headings = [read_heading(cell.text) for cell in cells]
        telling = any(
            h.unit or h.qualifier or h.is_exact or fitting_names.names_a_fitting(h.rest)
            for h in headings
        )
        several = len(cells) > 1
        return (telling and several) or (not starts_at_the_edge and (several or bool(telling)))

    def _lines(self, header: list[int]) -> dict[int, tuple[str, ...]]:
        rows = [
            {c: cell for c, cell in self.free(row).items() if not cell.is_blank} for row in header
        ]
        # A CSV has no merged cells: a header over several columns is blank in all but the first.
        for upper, lower in pairwise(rows):
            merged = len({cell.where for cell in upper.values()}) < len(upper)
            for column in () if merged else sorted(lower):
                if column not in upper and column - 1 in upper and column - 1 in lower:
                    upper[column] = upper[column - 1]
        return {
            column: tuple(
                {row[column].where: row[column].text for row in rows if column in row}.values()
            )
            for column in sorted({column for row in rows for column in row})
        }

    def _side_by_side(self, lines: dict[int, tuple[str, ...]]) -> list[dict[int, tuple[str, ...]]]:
        """Split at each blank column beyond which a header comes again."""
        tables: list[dict[int, tuple[str, ...]]] = []
        for _, numbered in groupby(enumerate(lines), lambda pair: pair[1] - pair[0]):
            run = {column: lines[column] for _, column in numbered}
            if not tables or (len(run) > 1 and _meanings(run) & _meanings(tables[-1])):
                tables.append({})
            tables[-1] |= run
        return tables


def _meanings(lines: dict[int, tuple[str, ...]]) -> set[tuple[object, ...]]:
    headings = (read_heading(*own) for own in lines.values())
    return {(h.keys, h.index, h.rest, h.unit) for h in headings if h.keys}
