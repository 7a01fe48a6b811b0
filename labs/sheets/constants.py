"""Values that stand outside a table: `D (mm) | 3`, `T = 10 °C`, `Trayectoria 1`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from hydraulics import fitting_names
from labs.procedures import QUANTITIES
from labs.procedures.declaration import Kind
from labs.sheets.cells import Cell, Column, Constant
from labs.sheets.headings import Heading, read_heading, unit_alone

_ASSIGNMENT = re.compile(r"\s*([^=:]+?)\s*[=:]\s*([^=:]+?)\.?\s*")
_UNSIGNED = re.compile(r"\s*(\D+?)\s+(\d.*\D)\s*")
_BETWEEN_STATEMENTS = re.compile(r"[;\n]|,\s+(?=\D)|\s{2,}(?=[^\s=:]+\s*[=:])")
_LONGEST_CAPTION = 60


@dataclass(frozen=True)
class Found:
    """A constant, with the row and the columns of the cells that state it."""

    constant: Constant
    row: int
    columns: tuple[int, ...]

    @property
    def key(self) -> str:
        return self.constant.column.key


def constants_in(row: int, cells: dict[int, Cell]) -> list[Found]:
    # A merged cell counts once.
    filled = list(
        {cell.where: (c, cell) for c, cell in sorted(cells.items(), reverse=True)}.values()
    )
    filled = [(c, cell) for c, cell in reversed(filled) if cell.text not in ("=", ":")]
    found = []
    for position, (column, cell) in enumerate(filled):
        if not cell.is_words:
            continue
        inline = list(_inline(cell))
        found += [Found(constant, row, (column,)) for constant in inline]
        if not inline and (beside := _beside(cell, filled[position + 1 : position + 5])):
            constant, columns = beside
            if not any(column in earlier.columns for earlier in found):
                found.append(Found(constant, row, (column, *columns)))
    return found


def caption(cell: Cell) -> Constant | None:
    """A title that names the path or the fitting of the rows below it."""
    numbered = re.search(r"(\w+)[.:]?\s+(?:n[°º.o]*\s*)?(\d{1,2})\b", cell.text, re.IGNORECASE)
    if len(cell.text) <= _LONGEST_CAPTION and fitting_names.meaning(cell.text)[0]:
        return Constant(Column(cell.where, key="element"), cell)
    if numbered and read_heading(numbered[1]).keys == ("path",):
        return Constant(Column(cell.where, numbered[1], "path"), replace(cell, value=numbered[2]))
    return None


def constant(label: str, cell: Cell, *unit: str) -> Constant | None:
    heading = read_heading(label.rstrip(" =:"), *unit)
    key = _key(heading, cell)
    if key is None:
        return None
    symbol = heading.unit.symbol if heading.unit else heading.unit_text
    return Constant(Column(cell.where, label, key, symbol, heading.scale), cell)


def _inline(cell: Cell) -> Iterator[Constant]:
    for statement in _BETWEEN_STATEMENTS.split(str(cell.value)):
        signed = _ASSIGNMENT.fullmatch(statement)
        parts = signed or _UNSIGNED.fullmatch(statement)
        found = constant(parts[1], replace(cell, value=parts[2])) if parts else None
        # Without a sign, only a unit shows that the number is a value.
        if found and (signed or ((numeral := found.cell.numeral) and numeral.unit)):
            yield found


def _beside(label: Cell, following: list[tuple[int, Cell]]) -> tuple[Constant, list[int]] | None:
    """A label, then perhaps its symbol or unit, then one value, then perhaps its unit."""
    if following and label.text.endswith(":") and following[0][1].is_words:
        named = constant(label.text, following[0][1])
        return (named, [following[0][0]]) if named else None
    position = next((i for i, (_, cell) in enumerate(following[:3]) if cell.is_figure), None)
    if position is None:
        return None
    before, (column, value), after = (
        following[:position],
        following[position],
        following[position + 1 :],
    )
    if after and after[0][1].is_figure:
        return None
    trailing = [pair for pair in after[:1] if pair[1].is_words and unit_alone(pair[1].text)]
    for extra in ([*before, *trailing], before):
        lines = [cell.text for _, cell in extra]
        if read_heading(label.text.rstrip(" =:"), *lines).is_exact and (
            found := constant(label.text, value, *lines)
        ):
            return found, [column, *(c for c, _ in extra)]
    return None


def _key(heading: Heading, cell: Cell) -> str | None:
    if not (heading.is_exact or heading.telling) or heading.index:
        return None
    numeral = cell.numeral
    if numeral is None and not cell.fault:
        names = [key for key in heading.keys if key in ("path", "element")]
        if names or not re.match(r"[-+]?\d", cell.text):
            return names[0] if names and heading.is_exact else None
    unit = heading.unit or (numeral.unit if numeral else None)
    keys = [key for key in heading.keys if not unit or QUANTITIES[key].dimension is unit.dimension]
    steady = [k for k in keys if QUANTITIES[k].kind is Kind.SETTING or k in ("flow", "path")]
    if not unit and not heading.is_exact:
        return None
    if not unit and len(keys) > 1:
        # Bare symbols are many things: `K` is no roughness, but `T` is a temperature.
        by_symbol = [key for key in steady if QUANTITIES[key].short == heading.name]
        by_size = [k for k in steady if numeral and QUANTITIES[k].is_plausible(numeral.value)]
        steady = by_symbol or (by_size[::-1] if len(heading.name) > 3 else [])
    return steady[0] if steady else None
