"""Looks through a zipped workbook's XML before calamine loads it.

Calamine fills a tab's whole used range, so one stray cell can cost a gigabyte. It also reports
a failed formula, and one with no stored result, as an empty cell, and drops the percent format.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from labs.procedures.notices import Say, UnreadableError
from labs.sheets.grid import Area, Position, address

_LARGEST_RANGE = 1_000_000
_LARGEST_XML = 16 * 1024 * 1024
_REFERENCE = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d{1,7})")
_BUILT_IN_PERCENT_FORMATS = ("9", "10")
_UNCALCULATED = ("=", "formula_without_value")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"


@dataclass
class Tab:
    name: str
    faults: dict[Position, tuple[str, str]] = field(default_factory=dict)
    percentages: set[Position] = field(default_factory=set)
    merged: list[Area] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def reach(self, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        if self.height * self.width > _LARGEST_RANGE:
            raise UnreadableError(Say.STRAY_CELL.at(address(self.name, row, column)))


def survey(archive: ZipFile) -> dict[str, Tab]:
    members = archive.infolist()
    if sum(m.file_size for m in members if m.filename.endswith((".xml", ".rels"))) > _LARGEST_XML:
        raise UnreadableError(Say.FILE_TOO_LARGE.at())
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        return {tab.name: tab for tab in _xlsx_tabs(archive)}
    if "mimetype" in names and b"spreadsheet" in archive.open("mimetype").read(100):
        return {tab.name: tab for tab in _ods_tabs(archive)}
    raise UnreadableError(Say.NOT_A_SHEET.at())


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _xlsx_tabs(archive: ZipFile) -> Iterator[Tab]:
    workbook = fromstring(archive.read("xl/workbook.xml"))
    relations = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    percent_styles = _percent_styles(archive)
    # Libraries that write formulas without working them out store 0, and ask for this.
    uncalculated = workbook.find("{*}calcPr[@fullCalcOnLoad]") is not None
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        relation = next(value for name, value in sheet.items() if _local(name) == "id")
        path = posixpath.normpath(posixpath.join("/xl", targets[relation])).lstrip("/")
        if archive.getinfo(path).file_size > _LARGEST_XML:
            raise UnreadableError(Say.FILE_TOO_LARGE.at())
        tab = Tab(sheet.get("name", ""))
        _survey_worksheet(tab, archive, path, percent_styles, uncalculated=uncalculated)
        yield tab


def _percent_styles(archive: ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = fromstring(archive.read("xl/styles.xml"))
    formats = {
        custom.get("numFmtId")
        for custom in styles.iterfind("{*}numFmts/{*}numFmt")
        if is_percent_format(custom.get("formatCode", ""))
    }.union(_BUILT_IN_PERCENT_FORMATS)
    cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index) for index, style in cell_styles if style.get("numFmtId") in formats}


def is_percent_format(code: str) -> bool:
    """A quoted or escaped percent sign is only a label, and scales nothing."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", code)


def _survey_worksheet(
    tab: Tab, archive: ZipFile, path: str, percent_styles: set[str], *, uncalculated: bool
) -> None:
    results: dict[Position, str] = {}
    for position, cell in _filled_cells(tab, archive.open(path)):
        tab.reach(*position)
        parts = {_local(part.tag): part.text for part in cell}
        if cell.get("s") in percent_styles:
            tab.percentages.add(position)
        if cell.get("t") == "e":
            tab.faults[position] = (parts.get("v") or "#", "formula_error")
        elif "f" in parts and (stored := parts.get("v")):
            results[position] = stored
        elif "f" in parts and cell.get("t") != "str":
            tab.faults[position] = _UNCALCULATED
    if uncalculated and set(results.values()) == {"0"}:
        tab.faults.update(dict.fromkeys(results, _UNCALCULATED))


def _filled_cells(tab: Tab, worksheet: IO[bytes]) -> Iterator[tuple[Position, Element]]:
    """A cell or a row may leave out its address. Merged areas are noted on the way."""
    row = -1
    for _, element in iterparse(worksheet):
        name = _local(element.tag)
        if name == "mergeCell":
            first, _, last = element.get("ref", "").partition(":")
            tab.merged.append((_position(first), _position(last or first)))
        elif name == "row":
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                reference = cell.get("r")
                position = _position(reference) if reference else (row, column + 1)
                column = position[1]
                if len(cell):
                    yield position, cell
            element.clear()


def _position(reference: str) -> Position:
    match = _REFERENCE.fullmatch(reference)
    if not match:
        raise ValueError(reference)
    column = 0
    for letter in match[1].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def _ods_tabs(archive: ZipFile) -> Iterator[Tab]:
    tab, row = Tab(""), 0
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        if element.tag == f"{_TABLE}table" and event == "start":
            tab, row = Tab(element.get(f"{_TABLE}name", "")), 0
        elif element.tag == f"{_TABLE}table":
            yield tab
        elif element.tag == f"{_TABLE}table-row" and event == "end":
            rows = _count(element, "rows-repeated")
            _survey_ods_row(tab, element, range(row, row + rows))
            row += rows
            element.clear()


def _survey_ods_row(tab: Tab, element: Element, rows: range) -> None:
    column = 0
    for cell in element:
        columns = range(column, column + _count(cell, "columns-repeated"))
        column = columns.stop
        formula = cell.get(f"{_TABLE}formula")
        if not (cell.get(_VALUE_TYPE) or formula or len(cell)):
            continue
        tab.reach(rows[-1], columns[-1])
        text = "".join(cell.itertext())
        down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
        for position in ((r, c) for r in rows for c in columns):
            if down or across:
                tab.merged.append((position, (position[0] + down, position[1] + across)))
            if cell.get(_VALUE_TYPE) == "percentage":
                tab.percentages.add(position)
            if formula and text.startswith(("#", "Err:")):
                tab.faults[position] = (text, "formula_error")
            elif formula and not cell.get(_VALUE_TYPE) and not len(cell):
                tab.faults[position] = _UNCALCULATED


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)
