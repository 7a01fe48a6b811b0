"""Moodle's grading worksheet.

Its headers are in the teacher's language, so its columns are found by their cells and their order,
which is that of `mod/assign/gradingtable.php`. Those in brackets may be absent:

    identifier, [name, username, ID number, email…], status, [3 dates], [group], [marker],
    grade, [maximum or scale], [workflow state], grade can be changed,
    [date submitted, [online text]], date graded, [feedback], [outcomes]
"""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hydraulics.general.text import fold, word_set
from labs.lms.files.grade_file import Column, GradeFile, Identity, Outcome, Row
from labs.lms.files.numbers import Number, read_number
from labs.lms.files.table import Record, Table

_PARTICIPANT = re.compile(r"(\D+)\d+")
_NEVER = ("-", "'-")
_DATE = re.compile(r".{0,60}\d{4}.{0,60}")
# In a language that is not here the row is filled in, and Moodle itself keeps the grade.
_NO = word_set(
    fold("no non não nein nee nej nei ne nie nem nu ez ei hayır όχι нет ні 否 いいえ 아니오")
)
_OUTCOMES = re.compile("outcomes|resulta|objectifs|competenc|metas|lernziele|kompetenzen|obiettivi")
_NAME, _FIRST_IDENTITY = 1, 2


class _Grading(NamedTuple):
    """The columns around the grade."""

    grade: int
    maximum: Number
    changeable: int

    @property
    def has_workflow(self) -> bool:
        return self.changeable - self.grade == 3


def is_worksheet(table: Table) -> bool:
    """Every row starts with the same word for “Participant”, and a number."""
    found = [_PARTICIPANT.fullmatch(cell) for cell in table.column(0)]
    if not all(found) or len({match[1] for match in found if match}) != 1:
        return False
    table.check_widths()
    return any(_is_changeable(table, column) for column in range(table.width))


def read(table: Table) -> GradeFile:
    grading = _grading(table)
    identifying = _identifying(table, grading.grade)
    after = range(grading.changeable + 1, table.width)
    date_graded = max(column for column in after if _has_dates(table, column))
    feedback = _feedback(table, date_graded)
    rows = [
        Row(
            record,
            record[_NAME],
            _identity(record, identifying),
            closed=Outcome.LOCKED if fold(record[grading.changeable]) in _NO else None,
            feedback="" if feedback is None else _with_line_breaks(record[feedback]),
            was_marked=record[date_graded] not in _NEVER,
        )
        for record in table.records
    ]
    header = table.header[grading.grade]
    column = Column(grading.grade, header, header)
    notes = list(_notes(table, grading, feedback))
    maximum = grading.maximum
    if maximum.decimal_mark != "." and _was_saved_again(table):
        # The mark is then the spreadsheet's. Moodle's `unformat_float` takes a point in every
        # language, but in English it reads 77,45 as 77.
        maximum = maximum._replace(decimal_mark=".")
        notes.append(
            _(
                "The grades are written with a decimal point, which Moodle reads in every "
                "language. Upload the filled file without opening it in a spreadsheet."
            )
        )
    return GradeFile("moodle", table, rows, column, maximum, feedback, notes=notes)


def _was_saved_again(table: Table) -> bool:
    """Moodle writes commas and UTF-8, and unlike a spreadsheet quotes any cell with a space."""
    cells = (*table.header.written, *table.records[0].written)
    has_a_bare_space = any(" " in cell and not cell.startswith('"') for cell in cells)
    return table.separator != "," or table.encoding != "UTF-8" or has_a_bare_space


def _grading(table: Table) -> _Grading:
    """From the right, since an ID or a group on the left may also be the same number throughout."""
    for changeable in reversed(range(table.width)):
        if not _is_changeable(table, changeable):
            continue
        for column in (changeable - 1, changeable - 2):
            if column > _NAME and (maximum := _maximum(table, column)):
                return _Grading(column - 1, maximum, changeable)
    raise ValidationError(
        _(
            "This worksheet has no maximum grade, so the assignment has a scale or no grade. In "
            "Moodle, set its grade's type to “Point”, and download the worksheet again."
        )
    )


def _is_changeable(table: Table, column: int) -> bool:
    """A yes or a no, before a date."""
    answers = set(table.column(column))
    are_words = all(re.fullmatch(r"\D{1,12}", answer) for answer in answers)
    is_answer = are_words and len(answers) <= 2 and answers.isdisjoint(_NEVER)
    return is_answer and column + 1 < table.width and _has_dates(table, column + 1)


def _has_dates(table: Table, column: int) -> bool:
    return all(cell in _NEVER or _DATE.fullmatch(cell) for cell in table.column(column))


def _maximum(table: Table, column: int) -> Number | None:
    """The same number in every row, after a grade or a blank."""
    first, *others = map(read_number, table.column(column))
    follows_grades = all(not cell or read_number(cell) for cell in table.column(column - 1))
    is_constant = all(other == first for other in others)
    return first if first and first.value > 0 and is_constant and follows_grades else None


def _identifying(table: Table, grade: int) -> list[int]:
    """The emails, and the columns before the status. A group named “1” must be nobody's ID."""

    def is_before_the_status(column: int) -> bool:
        return not all(" " in cell or cell == "-" for cell in table.column(column))

    possible = range(_FIRST_IDENTITY, grade - 1)
    emails = (column for column in possible if "@" in "".join(table.column(column)))
    columns = sorted({*takewhile(is_before_the_status, possible), *emails})
    # Where marking is blind, the status stands in the name's place.
    is_blind = all(cell.endswith("-") for cell in table.column(_NAME))
    if is_blind or not columns:
        raise ValidationError(
            _(
                "This worksheet has no emails, IDs or usernames, and a name is not enough. If its "
                "submissions are anonymous, press “Reveal student identities” in Moodle. If not, "
                "ask Moodle's administrator to let you see emails. Then download it again."
            )
        )
    return columns


def _identity(record: Record, columns: list[int]) -> Identity:
    cells = tuple(record[column] for column in columns)
    return Identity(tuple(cell for cell in cells if "@" in cell), cells, cells)


def _feedback(table: Table, date_graded: int) -> int | None:
    column = date_graded + 1
    is_absent = column == table.width or _OUTCOMES.match(fold(table.header[column]))
    return None if is_absent else column


def _with_line_breaks(feedback: str) -> str:
    """The worksheet has feedback without its tags, and with three spaces for a paragraph's end."""
    return re.sub(r" {3,}", "\n", feedback)


def _notes(table: Table, grading: _Grading, feedback: int | None) -> Iterator[str]:
    if feedback is None:
        yield _(
            "This worksheet has no column for feedback, so only grades go. To send comments too, "
            "tick “Feedback comments” in the assignment's settings, and download it again."
        )
    if grading.has_workflow:
        yield _(
            "This assignment has a marking workflow. Grades reach Moodle's gradebook when you set "
            "their state to “Released” there."
        )
    if table.separator != "," or table.encoding != "UTF-8":
        separators = {",": _("Comma"), ";": _("Semicolon"), "\t": _("Tab character")}
        yield _(
            "This file was saved by another program. When you upload it to Moodle, choose the "
            "separator “%(separator)s” and the encoding %(encoding)s."
        ) % {
            "separator": separators[table.separator],
            "encoding": table.encoding,
        }
