"""Reads a tab whose tables have a row for each quantity, and a column for each run."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from labs.sheets.cells import Constant
from labs.sheets.constants import Found
from labs.sheets.tables import Tab


def turned(upright: Tab) -> Iterator[Tab]:
    """One for each band of rows. A constant holds until it is restated, and a name in its band."""
    stated = _constants(upright)
    left_out, grid = upright.scan.stating(stated), upright.grid
    times = Counter(found.key for found in stated)
    holding = {found.key: found.constant for found in stated if times[found.key] == 1}
    bands = _bands(stated, upright.scan.numbers)
    tops = [0, *(band[0].row for band in bands[1:]), max(grid.rows, default=0) + 1]
    for band, top, end in zip(bands, tops, tops[1:], strict=False):
        holding = _without(holding, "path", "element") | {f.key: f.constant for f in band}
        own = grid.transposed(range(top, end), without=left_out)
        tab = Tab(own, upright.bench, [*upright.shared, *holding.values()])
        # A fitting's name over several tables may be only the first one's.
        if len(tab.tables) > 1 and "element" in holding:
            tab = Tab(own, upright.bench, [*upright.shared, *_without(holding, "element").values()])
        yield tab


def _without(constants: dict[str, Constant], *keys: str) -> dict[str, Constant]:
    return {key: constant for key, constant in constants.items() if key not in keys}


def _constants(upright: Tab) -> list[Found]:
    """Several paths along a row label its columns, and a fitting beside figures labels them."""
    in_its_row = Counter((found.row, found.key) for found in upright.found)
    return [
        found
        for found in upright.found
        if in_its_row[found.row, found.key] == 1
        and not (found.key == "element" and _has_company(upright, found))
    ]


def _has_company(upright: Tab, found: Found) -> bool:
    cells = upright.scan.free(found.row).values()
    return any(cell.where != found.constant.cell.where and not cell.is_blank for cell in cells)


def _bands(stated: list[Found], filled_rows: list[int]) -> list[list[Found]]:
    """A run of constants begins a new band if it restates one."""
    by_row = {row: list(own) for row, own in groupby(stated, attrgetter("row"))}
    bands: list[list[Found]] = [[]]
    for _, rows in groupby(filled_rows, by_row.__contains__):
        together = [found for row in rows for found in by_row.get(row, ())]
        if {found.key for found in together} & {found.key for found in bands[-1]}:
            bands.append([])
        bands[-1] += together
    return bands
