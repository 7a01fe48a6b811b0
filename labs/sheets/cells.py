"""A sheet's tables as understood, with every cell as typed. A submission stores these."""

from dataclasses import dataclass, field
from typing import Any

from pydantic import TypeAdapter

from hydraulics.numerals import Numeral, read_numeral
from hydraulics.text import fold
from labs.procedures.notices import Notice

_NOTHING = frozenset(
    {"", "-", "--", "---", "_", ".", "/", "n/a", "na", "n.a.", "#n/a", "#n/d", "n/d", "nd", "s/d"}
    | {"s/o", "none", "null", "nan", "no aplica", '"', "''", "idem"}
)


@dataclass(frozen=True, slots=True)
class Cell:
    """`fault` is the code of the notice for a cell that holds no value, such as `#DIV/0!`."""

    where: str
    value: str | float | None = None
    fault: str = ""

    @property
    def text(self) -> str:
        if isinstance(self.value, str):
            return " ".join(self.value.split())
        return "" if self.value is None else f"{self.value:.12g}"

    @property
    def is_blank(self) -> bool:
        return self.value is None or (isinstance(self.value, str) and fold(self.value) in _NOTHING)

    @property
    def numeral(self) -> Numeral | None:
        if isinstance(self.value, str):
            return None if self.fault else read_numeral(self.value)
        return None if self.value is None else Numeral(self.value)

    @property
    def is_figure(self) -> bool:
        """A number, or a formula that was meant to give one."""
        return self.numeral is not None or self.fault.startswith("formula")

    @property
    def is_words(self) -> bool:
        return not (self.is_blank or self.fault or self.is_figure)


@dataclass(frozen=True, slots=True)
class Column:
    """`key` is its quantity, or blank if it is not used. `scale` is its header's power of ten.

    `element` names the fitting that it belongs to, where a row spans several. `repeat` numbers
    the timings of one run.
    """

    where: str
    heading: str = ""
    key: str = ""
    unit: str = ""
    scale: float = 1.0
    element: str = ""
    repeat: int = 0


@dataclass(frozen=True, slots=True)
class Constant:
    """A value that stands outside a table and holds for all its rows."""

    column: Column
    cell: Cell


@dataclass
class CellTable:
    procedure: str
    where: str
    columns: list[Column]
    rows: list[list[Cell]]
    constants: list[Constant] = field(default_factory=list)

    @property
    def keys(self) -> set[str]:
        columns = (*self.columns, *(constant.column for constant in self.constants))
        return {column.key for column in columns if column.key}

    def index(self, key: str) -> int | None:
        return next((i for i, column in enumerate(self.columns) if column.key == key), None)


@dataclass
class Cells:
    """`notes` are the reader's assumptions. `by_hand` cells may mix decimal commas and points."""

    tables: list[CellTable]
    notes: list[Notice] = field(default_factory=list)
    by_hand: bool = False

    @classmethod
    def from_json(cls, stored: Any) -> "Cells":
        return _ADAPTER.validate_python(stored)

    def to_json(self) -> Any:
        return _ADAPTER.dump_python(self, mode="json", exclude_defaults=True)


_ADAPTER = TypeAdapter(Cells)
