"""Tables as CSV, in which no text becomes a formula."""

import csv
import io
from collections.abc import Iterable

from django.http import FileResponse

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "＝", "＋", "－", "＠")


def csv_bytes(rows: Iterable[Iterable[object]], *, bom: bool = True) -> bytes:
    """Without the byte-order mark, Excel takes UTF-8 for its own code page."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig" if bom else "utf-8")


def download(name: str, content: bytes, content_type: str | None = None) -> FileResponse:
    name = "".join(filter(str.isprintable, name))
    if name.endswith(".csv"):
        content_type = content_type or "text/csv; charset=utf-8"
    return FileResponse(
        io.BytesIO(content), as_attachment=True, filename=name, content_type=content_type
    )


def _inert(cell: object) -> object:
    risky = isinstance(cell, str) and cell.lstrip(" ").startswith(FORMULA_STARTS)
    return f"'{cell}" if risky else cell
