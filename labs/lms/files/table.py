"""A CSV file that is written back as it came, but for the cells that were set.

The `csv` module would quote every cell anew, and refuses a cell as long as an essay.
"""

import codecs
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

MOST_ROWS = 10_000
_MARKS = {
    codecs.BOM_UTF8: "UTF-8",
    codecs.BOM_UTF16_LE: "UTF-16LE",
    codecs.BOM_UTF16_BE: "UTF-16BE",
}
_SEPARATORS = ",;\t"
_NOT_TEXT = re.compile(r"\x00|\A(?:PK\x03\x04|%PDF)")


@dataclass(frozen=True)
class Record:
    number: int
    """From 1, as a spreadsheet numbers its rows."""
    written: tuple[str, ...]
    """The cells with their quotation marks."""

    def __getitem__(self, column: int) -> str:
        cell = self.written[column]
        return (cell[1:-1].replace('""', '"') if cell.startswith('"') else cell).strip()

    def having(self, texts: Mapping[int, str]) -> "Record":
        cells = (
            _quoted(texts[column]) if column in texts else cell
            for column, cell in enumerate(self.written)
        )
        return replace(self, written=tuple(cells))


@dataclass(frozen=True)
class Table:
    header: Record
    records: list[Record]
    separator: str
    newline: str
    encoding: str
    """By the name that Moodle's form has for it."""
    mark: bytes

    @classmethod
    def read(cls, content: bytes) -> "Table":
        mark = next(filter(content.startswith, _MARKS), b"")
        encoding, text = _decoded(content.removeprefix(mark), _MARKS.get(mark, "UTF-8"))
        if _NOT_TEXT.search(text):
            raise ValidationError(
                _("This is not a CSV file. Upload the file just as Moodle or Canvas gave it.")
            )
        separator = next((char for char in text if char in _SEPARATORS), ",")
        newline = re.search(r"\r\n?|\n", text)
        records = list(_records(text, separator))
        if len(records) < 2:
            raise ValidationError(_("This file lists no students."))
        return cls(
            records[0], records[1:], separator, newline[0] if newline else "\n", encoding, mark
        )

    @property
    def width(self) -> int:
        return len(self.header.written)

    @property
    def headers(self) -> list[str]:
        return [self.header[column] for column in range(self.width)]

    def column(self, column: int) -> list[str]:
        return [record[column] for record in self.records]

    def check_widths(self) -> None:
        """A short or a long row would get its grade in another column."""
        for record in self.records:
            if len(record.written) != self.width:
                raise _damaged(record.number)

    def write(self, records: Iterable[Record], *, without: Collection[int] = ()) -> bytes:
        """The header and these records, less the columns of `without`."""
        lines = (
            self.separator.join(cell for n, cell in enumerate(record.written) if n not in without)
            for record in (self.header, *records)
        )
        text = "".join(line + self.newline for line in lines)
        # Only feedback can bring a character that the encoding lacks, and feedback is HTML.
        return self.mark + text.encode(self.encoding, "xmlcharrefreplace")


def _decoded(content: bytes, likely: str) -> tuple[str, str]:
    """A spreadsheet on Windows saves in cp1252, and Latin-1 gives back any bytes at all."""
    for encoding in (likely, "WINDOWS-1252"):
        try:
            return encoding, content.decode(encoding)
        except UnicodeDecodeError:
            continue
    return "ISO-8859-1", content.decode("ISO-8859-1")


def _records(text: str, separator: str) -> Iterator[Record]:
    quoted, bare = r'"(?:[^"]++|"")*+"', rf'(?!")[^{separator}\r\n]*+'
    cell_and_end = re.compile(rf"({quoted}|{bare})({separator}|\r\n?|\n|\Z)")
    position, number = 0, 1
    cells: list[str] = []
    while cells or position < len(text):
        if not (found := cell_and_end.match(text, position)):
            raise _damaged(number)
        cells.append(found[1])
        position = found.end()
        if found[2] == separator:
            continue
        if any(cells):
            if number > MOST_ROWS:
                raise ValidationError(_("This file has more than %s rows.") % MOST_ROWS)
            yield Record(number, tuple(cells))
        number, cells = number + 1, []


def _damaged(number: int) -> ValidationError:
    message = _(
        "Row %s does not have one cell for each column. Download the file again, and upload it "
        "without opening it."
    )
    return ValidationError(message % number)


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"[\w.]*", text) else '"{}"'.format(text.replace('"', '""'))
