"""A class's workbooks, no two alike."""

import csv
import io
import random
from contextlib import suppress

import xlsxwriter

from tests.labs.marking import upao


def workbook(seed: int) -> bytes:
    """The whole UPAO lab, with this student's own readings. One in three has a slip."""
    chance = random.Random(seed)
    flows = {path: flow * chance.uniform(0.97, 1.03) for path, flow in upao.FLOWS.items()}
    heads = {
        key: [round(head + chance.uniform(-0.003, 0.003), 3) for head in pair]
        for key, pair in upao.HEADS.items()
    }
    sheet = upao.honest(flows, heads)
    if seed % 3 == 0:
        sheet = upao.changed(sheet, f_experimental=lambda f: f / 4)
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for table in upao.as_csv(sheet).decode().strip().split("\n\n\n"):
            tab = book.add_worksheet()
            for number, row in enumerate(csv.reader(table.splitlines())):
                tab.write_row(number, 0, list(map(_as_typed, row)))
    return file.getvalue()


def _as_typed(cell: str) -> float | str:
    with suppress(ValueError):
        return float(f"{float(cell):.4g}")
    return cell
