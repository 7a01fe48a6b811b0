"""CSV, TSV and pasted cells."""

import codecs
import csv
import io
import re
from collections import deque
from collections.abc import Iterator
from functools import partial
from operator import itemgetter

from labs.procedures.notices import Say, UnreadableError
from labs.sheets.grid import Grid

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel's plain "CSV" is on Windows, on an old Mac, and as "CSV (MS-DOS)".
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_LIKELY_LETTERS = re.compile(r"(?<!\d)[áéíóúñçãõâêôàèÁÉÍÓÑ]|[°º²³µ×]|(?<=\d)\xa0")
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x19]|\A\s*(?:%PDF|\{\\rtf|<[?!a-zA-Z])")
_SEPARATORS = "\t;,|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\r\n"])"?[^\r\n]*(?:\r\n|\r|\n)', re.IGNORECASE)
_FIGURE = re.compile(r"[-+−]?[.,]?\d[^\t;|]*")
_FORCED_TEXT = re.compile(r'="(.*)"')
_SAMPLE = 100_000


def decode(content: bytes) -> str:
    text = _decoded(content).replace("\ufeff", "").rstrip("\x00\x1a")
    if _NOT_TEXT.search(text):
        raise UnreadableError(Say.NOT_A_SHEET.at())
    return text


def splits(text: str) -> Iterator[Grid]:
    """The text by each separator that its first lines have, for a list with no numbers to go by."""
    present = [separator for separator in _SEPARATORS if separator in text[:_SAMPLE]]
    return (split(text, separator) for separator in present or ",")


def split(text: str, separator: str = "") -> Grid:
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() :]
    elif not separator:
        if not any(separator in text for separator in "\t;|") and re.search(r"\d {2,}\d", text):
            text = re.sub(" {2,}", "\t", re.sub(r"(?m)^ +", "", text))
        separator = max(_SEPARATORS, key=lambda separator: _figures(text[:_SAMPLE], separator))
    grid = Grid(comma_separated=separator == ",")
    for row, values in enumerate(_records(text, separator)):
        for column, value in filter(itemgetter(1), enumerate(values)):
            forced = _FORCED_TEXT.fullmatch(value)
            uncalculated = value.startswith("=") and len(value.strip()) > 1 and not forced
            fault = "formula_without_value" if uncalculated else ""
            grid.put(row, column, forced[1] if forced else value, fault)
    return grid


def _decoded(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    for zeros, encoding in ((content[1::2], "utf-16-le"), (content[::2], "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros):
            return content.decode(encoding, errors="replace")
    text = content.decode(errors="replace")
    # A code page hardly ever spells valid UTF-8, so one stray byte does not make it one.
    broken = text.count("\ufffd")
    if not broken or len(_LIKELY_LETTERS.findall(text)) > broken:
        return text
    readings = (content.decode(code_page, errors="replace") for code_page in _CODE_PAGES)
    return max(readings, key=lambda text: len(_LIKELY_LETTERS.findall(text)))


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """One at a time: a file of empty rows would not fit in memory as lists."""

    def read(**dialect: object) -> Iterator[list[str]]:
        lines = io.StringIO(text, newline=None)
        return csv.reader(lines, delimiter=separator, **dialect)  # type: ignore[arg-type]

    strictly = partial(read, strict=True, skipinitialspace=separator != " ")
    try:
        try:
            deque(strictly(), maxlen=0)
        except csv.Error:
            # A quote that never closes would swallow every row after it.
            yield from ([v.strip(' "') for v in row] for row in read(quoting=csv.QUOTE_NONE))
        else:
            yield from strictly()
    except (csv.Error, ValueError):
        raise UnreadableError(Say.NOT_A_SHEET.at()) from None


def _figures(text: str, separator: str) -> int:
    """The right separator is the one that sets the most numbers apart."""
    rows = (row for row in _records(text, separator) if len(row) > 1)
    return sum(bool(_FIGURE.fullmatch(value.strip())) for row in rows for value in row)
