"""One tab of a file, as the cells that are not empty."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from math import isfinite
from typing import TypeAlias

from labs.procedures.notices import Say, UnreadableError
from labs.sheets.cells import Cell

Position: TypeAlias = tuple[int, int]
Area: TypeAlias = tuple[Position, Position]

MOST_CELLS = 120_000
_LONGEST_TEXT = 500
_ERROR_VALUE = re.compile(r"#[¡¿]?[A-ZÚ/0]{3,}[!?]|Err:\d{3}|#{3,}")
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")


def address(tab: str, row: int, column: int) -> str:
    """
    >>> address("Ensayo 1", 4, 3), address("", 0, 26)
    ('Ensayo 1!D5', 'AA1')
    """
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{tab}!{letters}{row + 1}" if tab else f"{letters}{row + 1}"


def storable(text: str) -> str:
    """Text without the characters that a database or a JSON reply cannot hold."""
    return _UNSTORABLE.sub("\ufffd", text)


@dataclass
class Grid:
    """A merged cell stands at each position that it covers, always with its own address."""

    name: str = ""
    hidden: bool = False
    comma_separated: bool = False
    rows: dict[int, dict[int, Cell]] = field(default_factory=lambda: defaultdict(dict))
    size: int = 0
    turned: bool = False

    def at(self, row: int, column: int) -> Cell:
        return self.rows.get(row, {}).get(column) or Cell(self.where(row, column))

    def where(self, row: int, column: int) -> str:
        return address(self.name, column, row) if self.turned else address(self.name, row, column)

    def put(self, row: int, column: int, value: str | float, fault: str = "") -> None:
        if isinstance(value, str):
            value = storable(value.strip()[:_LONGEST_TEXT])
            if not value:
                return
            if _ERROR_VALUE.fullmatch(value):
                fault = "formula_error"
        elif not isfinite(value):
            value = str(value)
        self._place(row, column, Cell(self.where(row, column), value, fault))

    def merge(self, areas: Iterable[Area]) -> None:
        last_row = max(self.rows, default=0)
        last_column = max((max(cells, default=0) for cells in self.rows.values()), default=0)
        for (top, left), (bottom, right) in areas:
            if cell := self.rows.get(top, {}).get(left):
                for row in range(top, min(bottom, last_row) + 1):
                    for column in range(left, min(right, last_column) + 1):
                        self._place(row, column, cell)

    def transposed(self, rows: range, without: Container[str]) -> "Grid":
        """These rows as columns, less the cells at some addresses."""
        turned = Grid(self.name, turned=True)
        for row in rows:
            for column, cell in self.rows.get(row, {}).items():
                if cell.where not in without:
                    turned.rows[column][row] = cell
        return turned

    def _place(self, row: int, column: int, cell: Cell) -> None:
        self.size += 1
        if self.size > MOST_CELLS:
            raise UnreadableError(Say.FILE_TOO_LARGE.at(self.name))
        self.rows[row][column] = cell
