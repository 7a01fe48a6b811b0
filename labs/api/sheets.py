"""A sheet as a client sends it, and as a dry run understands it."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import orjson
from django.http import QueryDict
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers
from rest_framework.exceptions import Throttled

from hydraulics.api.fields import BoundedList
from hydraulics.api.replies import WarningSerializer
from labs import wording
from labs.api.base import Plain
from labs.api.dry_runs import DryRunChoice
from labs.courses import issuing, reading
from labs.courses.teams import Team
from labs.documents import limits, opening
from labs.documents.contents import Contents
from labs.documents.written_parts import written_parts
from labs.forms.files import bytes_of
from labs.models import Assignment, IssuedReadings, Upload
from labs.models.submissions import LONGEST_WRITTEN_PART
from labs.procedures.layout import BlankRow
from labs.procedures.notices import UnreadableError
from labs.procedures.registry import PROCEDURES
from labs.sheets.cells import Cells, CellTable
from labs.sheets.grids.files import LARGEST_FILE
from labs.sheets.json_rows import read_rows
from labs.sheets.parsing import MOST_ROWS
from labs.submissions.handing_in import REPORT_REQUIRED
from labs.submissions.precheck import Precheck, precheck
from labs.submissions.uploading import Uploader

_READ_AT_ONCE = 50_000
_RETRY_SECONDS = 3
_opening = threading.Lock()


class TableSerializer(Plain):
    procedure = serializers.ChoiceField(list(PROCEDURES))
    rows = BoundedList(
        child=serializers.DictField(),
        min_length=1,
        max_length=MOST_ROWS,
        help_text="Each row maps quantity keys to numbers in SI, or to text with its own unit.",
    )


class TablesField(BoundedList):
    """Beside files, in a multipart request, it is one field of JSON text."""

    def get_value(self, dictionary: Any) -> Any:
        if isinstance(dictionary, QueryDict):
            with suppress(KeyError, TypeError, orjson.JSONDecodeError):
                return orjson.loads(str(dictionary[self.field_name or ""]))
        return super().get_value(dictionary)


def _written_part() -> serializers.CharField:
    return serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=LONGEST_WRITTEN_PART,
        help_text="Left blank, it comes from the report.",
    )


def _file(**options: Any) -> serializers.FileField:
    return serializers.FileField(allow_empty_file=True, max_length=255, **options)


class SheetSerializer(DryRunChoice):
    """Either a multipart `file`, or JSON `tables`. A `report_file` and `photos` may go beside."""

    file = _file(
        required=False,
        help_text=f"A spreadsheet of up to {LARGEST_FILE // 2**20} MB, or a report whose tables "
        "are to be graded.",
    )
    tables = TablesField(
        child=TableSerializer(),
        required=False,
        min_length=1,
        max_length=20,
        help_text="In a multipart request, as JSON text.",
    )
    report_file = _file(
        required=False,
        help_text=f"A .docx or PDF of up to {limits.LARGEST_REPORT // 2**20} MB and "
        f"{limits.MOST_PAGES} pages, for staff to read. Its tables are not graded.",
    )
    photos = BoundedList(
        child=_file(),
        required=False,
        max_length=limits.MOST_PHOTOS,
        help_text=f"Of the paper data sheet: JPEG, PNG or WebP, each of up to "
        f"{limits.LARGEST_PHOTO // 2**20} MB and {limits.MOST_PIXELS // 10**6} megapixels.",
    )
    conclusions = _written_part()
    recommendations = _written_part()
    bibliography = _written_part()
    token = serializers.CharField(
        required=False, max_length=64, help_text="Sent again, it gives the same submission."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("file" in attrs) == ("tables" in attrs):
            raise serializers.ValidationError({"file": _("Send either a file or tables.")})
        return attrs


class ColumnSerializer(Plain):
    where = serializers.CharField()
    heading = serializers.CharField()
    key = serializers.CharField(help_text="Blank for a column that is not used.")
    unit = serializers.CharField()
    scale = serializers.FloatField()
    element = serializers.CharField()


class ConstantSerializer(Plain):
    column = ColumnSerializer()
    text = serializers.CharField(source="cell.text")


class ReadTableSerializer(Plain):
    procedure = serializers.CharField()
    where = serializers.CharField()
    columns = ColumnSerializer(many=True)
    constants = ConstantSerializer(many=True)
    rows = serializers.SerializerMethodField()

    def get_rows(self, table: Any) -> list[list[str]]:
        return [[cell.text for cell in row] for row in table.rows]


class DryRunSerializer(Plain):
    tables = ReadTableSerializer(many=True)
    errors = WarningSerializer(many=True)  # type: ignore[assignment]
    warnings = WarningSerializer(many=True)
    doubts = WarningSerializer(many=True, help_text="Reasons to think that it is misread.")
    written_parts = serializers.DictField(
        child=serializers.CharField(), help_text="Those that were found in the report."
    )


def tables_of(issued: IssuedReadings, assignment: Assignment) -> list[dict[str, Any]]:
    """As `SheetSerializer` takes them."""

    def cells(procedure: str, row: BlankRow) -> Iterator[tuple[str, str | float]]:
        for key, value in row.given.items():
            quantity = PROCEDURES[procedure].quantities.get(key)
            if quantity and value != "" and key not in row.unused:
                yield key, quantity.word(float(value)).key if quantity.words else value

    return [
        {"procedure": key, "rows": [dict(cells(key, row)) for row in rows]}
        for key, rows in issued.form_rows(assignment, get_language()).items()
        if rows
    ]


def source_of(fields: dict[str, Any], uploader: Uploader) -> dict[str, Any]:
    """What to hand in, as `hand_in` takes it. Raises `UnreadableError`."""
    source: dict[str, Any] = {}
    if "tables" in fields:
        source["cells"] = read_rows(fields["tables"])
    else:
        upload = source["upload"] = _taken("file", fields["file"], uploader.sheet_or_report)
        if not upload.is_report:
            source |= _read_at_once(bytes(upload.content), uploader.assignment)
        elif "report_file" in fields:
            message = _("The file is a report already. Send it alone, or a sheet beside it.")
            raise serializers.ValidationError({"report_file": [message]})
    if "report_file" in fields:
        source["report"] = _taken("report_file", fields["report_file"], uploader.report)
    source["photos"] = [
        _taken(f"photos[{index}]", photo, uploader.photo)
        for index, photo in enumerate(fields.get("photos", ()))
    ]
    return source


def _taken(field: str, file: Any, take: Callable[[str, bytes], Upload]) -> Upload:
    with _blamed_on(field):
        return take(file.name, bytes_of(file))


@contextmanager
def _blamed_on(field: str) -> Iterator[None]:
    try:
        yield
    except UnreadableError as unreadable:
        errors = (replace(error, where=error.where or field) for error in unreadable.errors)
        raise UnreadableError(*errors) from None


def _read_at_once(content: bytes, assignment: Assignment) -> dict[str, Any]:
    """As from the browser, the submission keeps the cells and the plan as they were when it came.

    A large file, or one that fails in any way, is left to the worker, which says why.
    """
    with suppress(Exception):
        if len(content) <= _READ_AT_ONCE:
            return dict(zip(("cells", "plan"), reading.read(assignment, content), strict=True))
    return {}


def dry_run(team: Team, fields: dict[str, Any]) -> dict[str, Any]:
    tables: list[CellTable] = []
    assignment, parts, lacking = issuing.assignment_of(team), {}, []
    try:
        source = source_of(fields, Uploader(assignment, team.member.user_id))
        upload = source.get("upload")
        if report := upload if upload and upload.is_report else source.get("report"):
            with _blamed_on("file" if report is upload else "report_file"):
                report.contents = _opened(report)
            parts = written_parts(report.contents)
        elif assignment.requires_report:
            lacking = [{"code": "report_required", "where": "", "message": str(REPORT_REQUIRED)}]
        cells = source.get("cells") or _cells(assignment, source["upload"])
    except UnreadableError as unreadable:
        checked = Precheck(unreadable.errors)
    else:
        tables, checked = cells.tables, precheck(team, cells)
    return {
        "tables": ReadTableSerializer(tables, many=True).data,
        "errors": wording.notices_json(checked.errors) + lacking,
        "warnings": wording.notices_json(checked.warnings + checked.blanks),
        "doubts": wording.notices_json(checked.doubts),
        "written_parts": parts,
    }


def _cells(assignment: Assignment, upload: Upload) -> Cells:
    return reading.read_grids(assignment, reading.grids_of(upload))[0]


def _opened(report: Upload) -> Contents:
    """Nothing else makes a web thread wait for a child process, so the other threads stay free."""
    if not _opening.acquire(blocking=False):
        raise Throttled(_RETRY_SECONDS, gettext("Another report is being opened for a dry run."))
    try:
        return opening.open_report(bytes(report.content))
    except opening.MachineError:
        busy = gettext("The server is too busy to open a report.")
        raise Throttled(_RETRY_SECONDS, busy) from None
    finally:
        _opening.release()
