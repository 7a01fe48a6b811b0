"""Reads a tab whose tables have a row for each quantity, and a column for each run."""

from collections import Counter
from dataclasses import replace

from labs.sheets.constants import Found
from labs.sheets.grid import Grid
from labs.sheets.tables import Tab


def turned(upright: Tab) -> Tab:
    """What is stated with one value holds for every run. The rest stays beside its own runs."""
    stated = [found for found in upright.found if found.key != "element"]
    values = Counter(key for key, _ in {(own.key, own.constant.cell.text) for own in stated})
    common = [found for found in stated if values[found.key] == 1]
    in_its_row = Counter(found.row for found in stated if found.key == "path")
    captions = [
        found
        for found in stated
        if found.key == "path" and values["path"] > 1 and in_its_row[found.row] == 1
    ]
    grid = upright.grid.transposed(without=upright.scan.stating(common + captions))
    for caption in captions:
        _as_a_column(caption, upright.grid, grid)
    return Tab(grid, upright.bench, upright.shared + [found.constant for found in common])


def _as_a_column(caption: Found, upright: Grid, grid: Grid) -> None:
    """A path's title would end up among the headers. It becomes a cell of each run under it."""
    row = caption.row + (not upright.rows.get(caption.row + 1))
    below, cell = upright.rows.get(row + 1, {}), caption.constant.cell
    for column in below:
        if column == min(below):
            grid.rows[column][row] = replace(cell, value="path")
        elif below[column].is_figure:
            grid.rows[column][row] = replace(cell, where=upright.where(row, column))
