"""Finds a list's header row, and says what each column holds."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from hydraulics.general.text import words
from labs.courses.roster import headers
from labs.courses.roster.choices import IDENTITIES, Choices, Field
from labs.procedures.notices import Say, UnreadableError
from labs.sheets.grids.files import open_sheet
from labs.sheets.grids.grid import Grid, letters

MOST_STUDENTS = 5000
_HEADER_WITHIN = 30
_SAMPLE_ROWS = 20
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
_EMAIL_OR_ID = re.compile(r"@|\d{3}")
# Moodle numbers these anew for each assignment. In French their header also means a username.
_WORKSHEET_IDENTIFIER = re.compile(r"Participante? ?\d+")
_CANVAS_OPENINGS = (["student", "id", "section"], ["lastname", "firstname", "id", "section"])


@dataclass
class Column:
    index: int
    header: str
    examples: list[str]
    proposed: Field = Field.UNUSED
    field: Field = Field.UNUSED

    @property
    def letter(self) -> str:
        return letters(self.index)


@dataclass
class Table:
    """`header_row` counts from 1, so it is also the index of the grid's first row under it."""

    grid: Grid
    header_row: int
    columns: list[Column]
    from_canvas: bool

    @property
    def used(self) -> dict[Field, int]:
        return {c.field: c.index for c in self.columns if c.field != Field.UNUSED}

    @property
    def may_be_from_moodle(self) -> bool:
        return not self.from_canvas and any(headers.is_like_moodles(c.header) for c in self.columns)

    @property
    def rows(self) -> list[int]:
        """Those under the header that have something in a column that is used."""
        used = self.used.values()
        below = (row for row in sorted(self.grid.rows) if row >= self.header_row)
        return [row for row in below if not self.grid.rows[row].keys().isdisjoint(used)]

    def faults(self) -> Iterator[str]:
        if self.used.keys().isdisjoint(IDENTITIES):
            yield _("No column of emails, student IDs or usernames was found. Say which it is.")
        for field in self.used:
            alike = [column.letter for column in self.columns if column.field == field]
            if len(alike) > 1:
                message = _("Only one of the columns %(letters)s can be “%(field)s”.")
                yield message % {"letters": ", ".join(alike), "field": field.label}


def read(content: bytes, choices: Choices) -> Table:
    grids = [grid for grid in open_sheet(content, by_every_separator=True) if not grid.hidden]
    if not any(grid.size for grid in grids):
        raise UnreadableError(Say.EMPTY_FILE.at())
    grid, header_row = _recognised_header(grids) or _likely_header(grids)
    if choices.header_row is not None:
        header_row = choices.header_row
    titles = _texts(grid, header_row - 1)
    below = [_texts(grid, row) for row in sorted(grid.rows) if row >= header_row]
    from_canvas = _is_from_canvas(titles, below)
    # Canvas's lines about its assignments would make poor examples.
    sample = [row for row in below[:_SAMPLE_ROWS] if not from_canvas or row.keys() & {1, 2, 3}]
    columns = [
        Column(index, titles.get(index, ""), [row[index] for row in sample if index in row])
        for index in sorted(set(titles).union(*below))
    ]
    _name(columns, headers.meanings(titles, from_canvas=from_canvas), choices)
    table = Table(grid, header_row, columns, from_canvas)
    if len(table.rows) > MOST_STUDENTS:
        raise UnreadableError(Say.TOO_MANY_ROWS.at(limit=MOST_STUDENTS))
    return table


def _texts(grid: Grid, row: int) -> dict[int, str]:
    return {column: cell.text for column, cell in sorted(grid.rows.get(row, {}).items())}


def _recognised_header(grids: list[Grid]) -> tuple[Grid, int] | None:
    found = []
    for grid in grids:
        for row in sorted(grid.rows)[:_HEADER_WITHIN]:
            fields = set(headers.meanings(_texts(grid, row)).values())
            identifies = not fields.isdisjoint(IDENTITIES)
            # One known word alone may be a student's role, as `Estudiante`.
            if identifies or len(fields) > 1:
                found.append(((identifies, len(fields)), (grid, row + 1)))
    return max(found, key=lambda candidate: candidate[0])[1] if found else None


def _likely_header(grids: list[Grid]) -> tuple[Grid, int]:
    """The first row as wide as most are, or the one before it if that is already a student."""
    grid = max(grids, key=lambda grid: grid.size)
    widths = {row: len(cells) for row, cells in sorted(grid.rows.items()) if cells}
    usual = Counter(widths.values()).most_common(1)[0][0]
    for row, width in widths.items():
        if width >= usual or any(map(_EMAIL.fullmatch, _texts(grid, row).values())):
            break
    is_a_student = any(map(_EMAIL_OR_ID.search, _texts(grid, row).values()))
    return grid, row if is_a_student else row + 1


def _is_from_canvas(titles: dict[int, str], below: list[dict[int, str]]) -> bool:
    """With no SIS column it opens as a registrar's list might, so more must speak for it."""
    if any(map(headers.only_canvas_writes, titles.values())):
        return True
    names = [title.lower() for title in titles.values()]
    if not any(names[: len(opening)] == opening for opening in _CANVAS_OPENINGS):
        return False
    id_column = list(titles)[names.index("id")]
    has_points_possible = bool(below) and id_column not in below[0]
    return has_points_possible or any("unposted" in words(name) for name in names)


def _name(columns: list[Column], meanings: dict[int, Field], choices: Choices) -> None:
    """A field goes to the column chosen for it, or else to the first that is proposed."""
    for column in columns:
        if not _all_match(_WORKSHEET_IDENTIFIER, column.examples):
            column.proposed = meanings.get(column.index, Field.UNUSED)
    if not any(column.proposed in IDENTITIES for column in columns):
        for column in columns:
            if _all_match(_EMAIL, column.examples):
                column.proposed = Field.EMAIL
    taken = {choices.columns.get(column.letter) for column in columns}
    for column in columns:
        chosen = choices.columns.get(column.letter)
        if column.proposed in taken and column.proposed != chosen:
            column.proposed = Field.UNUSED
        column.field = chosen or column.proposed
        taken.add(column.field)


def _all_match(pattern: re.Pattern[str], texts: list[str]) -> bool:
    return bool(texts) and all(map(pattern.fullmatch, texts))
