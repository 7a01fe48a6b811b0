"""What the route for a ZIP of collected work takes and gives."""

from collections.abc import Collection, Mapping
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from labs.api.base import Plain
from labs.api.dry_runs import DryRunChoice
from labs.models import Upload
from labs.sheets.grids.grid import storable
from labs.submissions import collecting, unpacking
from labs.submissions.collecting import Item
from labs.submissions.owners.findings import Reason


class ArchiveSerializer(DryRunChoice):
    file = serializers.FileField(max_length=255)
    worksheet = serializers.FileField(
        required=False, help_text="Moodle's grading worksheet, whose emails tell namesakes apart."
    )
    students = serializers.JSONField(
        default=dict,
        help_text="A JSON object from a file's name to its student's username. A blank skips it.",
    )
    take = serializers.ListField(
        child=serializers.CharField(trim_whitespace=False),
        default=list,
        help_text="Where a student has several sheets or reports, the names of those to hand in.",
    )

    def validate_students(self, students: Any) -> Any:
        if isinstance(students, dict) and all(isinstance(own, str) for own in students.values()):
            return students
        raise serializers.ValidationError(_("Give a JSON object from file names to usernames."))


class MatchSerializer(Plain):
    name = serializers.CharField()
    username = serializers.CharField(source="student.user.username", allow_null=True)
    kind = serializers.CharField(
        help_text="sheet, report or photo. Blank for a file that cannot be taken."
    )
    problem = serializers.CharField()
    present_grade = serializers.FloatField(
        source="earlier.mark", allow_null=True, help_text="The student's, as a share of 1."
    )
    awaits_acceptance = serializers.BooleanField(
        help_text="That grade stays, and this file counts only if staff accept it.",
    )
    reason = serializers.CharField(
        allow_null=True, help_text=f"Why its student is known: {', '.join(Reason.values)}."
    )
    advice = serializers.CharField(help_text="What to do about the problem. It may be blank.")
    suggestions = serializers.SerializerMethodField(
        help_text="The usernames of those it may be from. Only `students` gives it to one."
    )
    has_rivals = serializers.BooleanField(
        help_text="Its student has other files of its kind. Name one of them in `take`."
    )
    already_handed_in = serializers.BooleanField(
        source="is_handed_in", help_text="It was collected before, so it adds nothing."
    )

    def get_suggestions(self, item: Item) -> list[str]:
        return [student.user.username for student in item.suggestions]


def match_as_asked(
    stored: Upload, students: Mapping[str, str], take: Collection[str]
) -> list[Item]:
    """A name that is not in the ZIP is refused, as is a username that is not in the course."""
    names = [unpacking.name_of(info) for info in unpacking.files_of(bytes(stored.content))[1]]
    for field, asked in (("students", students), ("take", take)):
        if missing := sorted({*asked} - {*names}):
            message = _("“%s” is not in the ZIP.") % storable(missing[0])
            raise serializers.ValidationError({field: [message]})
    chosen = {index: students[name] for index, name in enumerate(names) if name in students}
    taken = {index for index, name in enumerate(names) if name in take}
    items = collecting.match(stored, chosen, taken)
    if unknown := [item.problem for item in items if item.mistyped]:
        raise serializers.ValidationError({"students": unknown})
    return items
