"""Filling in the file of grades that Moodle or Canvas gave."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from labs import access
from labs.api import dry_runs
from labs.api.base import FILE_OR_JSON, Plain, ViewSet, file_reply
from labs.lms.files.canvas import ColumnError
from labs.lms.files.filling import LARGEST_GRADE_FILE, Filling
from labs.lms.files.grade_file import Outcome
from labs.models import Assignment


class GradeFileSerializer(dry_runs.DryRunChoice):
    file = serializers.FileField(help_text="Moodle's grading worksheet, or Canvas's gradebook.")
    column = serializers.CharField(
        default="",
        allow_blank=True,
        help_text="The id or the header of an assignment in Canvas. By default the one with this "
        "assignment's title, or the only one.",
    )
    unreleased = serializers.BooleanField(
        default=False, help_text="Include grades that are not released, unless they are anonymous."
    )
    only_this_assignment = serializers.BooleanField(
        default=False, help_text="Leave out the columns of Canvas's other assignments."
    )


class FilledRowSerializer(Plain):
    row = serializers.IntegerField(source="row.record.number")
    name = serializers.CharField(source="row.name")
    student = serializers.IntegerField(source="student.user_id", allow_null=True)
    result = serializers.ChoiceField(
        Outcome.values, source="outcome", help_text="Only `filled` rows are in the file."
    )
    old = serializers.CharField(help_text="As the file writes it.")
    new = serializers.CharField()
    old_feedback = serializers.CharField(source="row.feedback")
    new_feedback = serializers.CharField(source="feedback", help_text="Blank keeps the old one.")


class FillingSerializer(Plain):
    lms = serializers.CharField(source="file.lms", help_text="`moodle` or `canvas`.")
    column = serializers.CharField(source="file.column.header")
    maximum = serializers.FloatField(source="file.maximum.value")
    rows = FilledRowSerializer(source="lines", many=True)
    without_a_row = serializers.SerializerMethodField(
        help_text="The users whose grade would go, if the file had them."
    )
    notes = serializers.ListField(child=serializers.CharField())

    def get_without_a_row(self, filling: Filling) -> list[int]:
        return [student.user_id for student in filling.without_a_row]


class ExportViewSet(ViewSet[Assignment]):
    queryset = Assignment.objects.none()

    @extend_schema(
        request=GradeFileSerializer,
        parameters=[dry_runs.PARAMETER],
        responses={(200, "application/json"): FillingSerializer, **file_reply("text/csv")},
    )
    @action(detail=True, methods=["post"], parser_classes=FILE_OR_JSON, url_path="export")
    def fill(self, request: Request, pk: str) -> Any:
        """The LMS's own file, with the rows whose grade or feedback changes filled in.

        A dry run says what would change, as JSON.
        """
        assignment = self.one(access.assignments, *access.STAFF)
        given = self.valid(GradeFileSerializer)
        content, dry_run = (
            given.pop("file").read(LARGEST_GRADE_FILE + 1),
            dry_runs.is_asked(request),
        )
        del given["dry_run"]
        try:
            filling = Filling(assignment, content, **given)
        except ColumnError as error:
            offered = ", ".join(column.header for column in error.columns)
            raise serializers.ValidationError({"column": [*error.messages, offered]}) from None
        return Response(FillingSerializer(filling).data) if dry_run else filling.download()
