from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from pydantic import BaseModel
from rest_framework import serializers

from hydraulics.api.fields import BoundedList
from hydraulics.api.replies import WarningSerializer
from labs import feedback
from labs.marking.report import Report
from labs.models import Assignment, Submission
from labs.models.submissions import LONGEST_WRITTEN_PART
from labs.presentation import wording
from labs.procedures import PROCEDURES
from labs.sheets.parsing import MOST_ROWS


class WordedNotice(BaseModel):
    code: str
    where: str
    message: str


class WordedReport(Report):
    """The report of a graded sheet. Numbers are SI. What is withheld is null or empty."""

    warnings: list[WordedNotice] = []  # type: ignore[assignment]


class AssignmentSerializer(serializers.ModelSerializer[Assignment]):
    bench = serializers.CharField(source="bench.key")
    course_name = serializers.CharField(source="course.name")
    procedures = serializers.ListField(source="rubric.procedures", child=serializers.CharField())

    class Meta:
        model = Assignment
        fields = [
            *("id", "slug", "title", "instructions", "course", "course_name", "bench"),
            *("procedures", "opens_at", "due_at", "max_attempts", "scale"),
        ]


class TableSerializer(serializers.Serializer[Any]):
    procedure = serializers.ChoiceField(list(PROCEDURES))
    rows = BoundedList(
        child=serializers.DictField(),
        min_length=1,
        max_length=MOST_ROWS,
        help_text="Each row maps quantity keys to numbers in SI, or to text with its own unit.",
    )


def _written_part() -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=LONGEST_WRITTEN_PART)


class SheetSerializer(serializers.Serializer[Any]):
    """Either a multipart `file`, or JSON `tables`."""

    file = serializers.FileField(required=False, allow_empty_file=True, max_length=255)
    tables = BoundedList(child=TableSerializer(), required=False, min_length=1, max_length=20)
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


class ReceiptSerializer(serializers.ModelSerializer[Submission]):
    class Meta:
        model = Submission
        fields = ["id", "status"]


class SubmissionSerializer(serializers.ModelSerializer[Submission]):
    report = serializers.SerializerMethodField(allow_null=True)
    errors = serializers.SerializerMethodField()  # type: ignore[assignment]

    class Meta:
        model = Submission
        fields = ["id", "assignment", "received_at", "status", "report", "errors"]

    @extend_schema_field(WordedReport)  # type: ignore[arg-type]
    def get_report(self, submission: Submission) -> dict[str, Any] | None:
        report = feedback.report_for(self.context["request"].user, submission)
        return wording.report_json(report) if report else None

    @extend_schema_field(WarningSerializer(many=True))
    def get_errors(self, submission: Submission) -> list[dict[str, str]]:
        return wording.notices_json(submission.problems)
