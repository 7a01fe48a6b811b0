"""xlsx, ods and xls."""

import datetime as dt
import io
from collections.abc import Iterator
from contextlib import contextmanager
from zipfile import ZipFile

import xlrd
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from labs.procedures.notices import Say, UnreadableError
from labs.sheets.grid import Grid, storable
from labs.sheets.survey import Tab, is_percent_format, survey

_SECONDS_PER_DAY = 86_400


@contextmanager
def _damage_reported() -> Iterator[None]:
    """A damaged file can fail anywhere in a parser. A panic in Rust is not even an `Exception`."""
    try:
        yield
    except (UnreadableError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise UnreadableError(Say.DAMAGED_FILE.at()) from error


def open_zipped(content: bytes) -> list[Grid]:
    with _damage_reported():
        tabs = survey(ZipFile(io.BytesIO(content)))
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return [
            _grid(workbook, tabs[sheet.name], hidden=sheet.visible != SheetVisibleEnum.Visible)
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]


def _grid(workbook: CalamineWorkbook, tab: Tab, *, hidden: bool) -> Grid:
    grid = Grid(storable(tab.name), hidden)
    rows = workbook.get_sheet_by_name(tab.name).to_python(skip_empty_area=False)
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if value != "":
                _put(grid, row, column, value, percent=(row, column) in tab.percentages)
    for (row, column), (text, fault) in tab.faults.items():
        grid.put(row, column, text, fault)
    grid.merge(tab.merged)
    return grid


def _put(grid: Grid, row: int, column: int, value: object, *, percent: bool) -> None:
    match value:
        case bool() | str():
            grid.put(row, column, str(value))
        case int() | float():
            grid.put(row, column, f"{100 * value:.9e} %" if percent else float(value))
        case dt.time(hour=hours, minute=minutes, second=seconds, microsecond=micro):
            grid.put(row, column, _stopwatch(3600 * hours + 60 * minutes + seconds + micro / 1e6))
        case dt.timedelta():
            grid.put(row, column, _stopwatch(value.total_seconds()))
        case _:
            grid.put(row, column, str(value), "date_for_number")


def _stopwatch(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds, 3), 60)
    return f"{minutes:.0f}:{seconds:06.3f}"


def open_xls(content: bytes) -> list[Grid]:
    """Read by xlrd, whose ragged rows need no guard against a stray cell."""
    with _damage_reported():
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        return [_xls_grid(book, sheet) for sheet in book.sheets()]


def _xls_grid(book: xlrd.Book, sheet: xlrd.sheet.Sheet) -> Grid:
    grid = Grid(storable(sheet.name), hidden=bool(sheet.visibility))
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                grid.put(row, column, xlrd.error_text_from_code[cell.value], "formula_error")
            elif cell.ctype == xlrd.XL_CELL_DATE and cell.value < 1:
                grid.put(row, column, _stopwatch(cell.value * _SECONDS_PER_DAY))
            elif cell.ctype == xlrd.XL_CELL_DATE:
                grid.put(row, column, str(cell.value), "date_for_number")
            elif cell.value != "":
                code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
                _put(grid, row, column, cell.value, percent=is_percent_format(code or ""))
    grid.merge(((top, left), (end - 1, stop - 1)) for top, end, left, stop in sheet.merged_cells)
    return grid
