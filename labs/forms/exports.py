"""Grades for Moodle and Canvas."""

from typing import Any

from django import forms
from django.core import signing
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from labs.forms.files import file_input
from labs.lms.files.canvas import ColumnError
from labs.lms.files.filling import LARGEST_GRADE_FILE, Filling
from labs.lms.files.grade_file import Column
from labs.models import Assignment
from labs.overviews.gradebook import GREATEST_MAXIMUM, LEAST_MAXIMUM

_REDRAWS = {"data-submits": True}


class FillingForm(forms.Form):
    """Cleans to a `Filling`. `kept` carries the file from one preview to the next."""

    file = forms.FileField(
        label=_("Moodle's grading worksheet, or Canvas's gradebook"),
        required=False,
        widget=file_input(LARGEST_GRADE_FILE, {"accept": ".csv,text/csv"}),
    )
    kept = forms.CharField(required=False)
    column = forms.CharField(
        label=_("Assignment in Canvas"), required=False, widget=forms.Select(_REDRAWS)
    )
    unreleased = forms.BooleanField(
        label=_("Include grades that are not released"),
        required=False,
        widget=forms.CheckboxInput(_REDRAWS),
    )
    only_this_assignment = forms.BooleanField(
        label=_("Leave out the file's other assignments"),
        required=False,
        widget=forms.CheckboxInput(_REDRAWS),
    )

    def __init__(self, assignment: Assignment, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.assignment = assignment
        self.filling: Filling | None = None
        self.columns: list[Column] = []
        self.kept_file = ""

    def clean(self) -> None:
        options = dict(self.cleaned_data)
        if self.errors:
            return
        content = self._content(options.pop("file"), options.pop("kept"))
        try:
            self.filling = Filling(self.assignment, content, **options)
        except ColumnError as error:
            self.add_error(None, error)
            self._offer(error.columns, options["column"])
        else:
            self._offer(self.filling.file.columns, self.filling.file.column.canvas_id)
        # Compressed, since a field may hold little more than a file may.
        self.kept_file = signing.dumps(content.decode("latin-1"), salt=__name__, compress=True)

    def _content(self, file: Any, kept: str) -> bytes:
        if file:
            return bytes(file.read(LARGEST_GRADE_FILE + 1))
        try:
            return str(signing.loads(kept, salt=__name__)).encode("latin-1")
        except signing.BadSignature:
            raise ValidationError(_("Choose the file that Moodle or Canvas gave you.")) from None

    def _offer(self, columns: list[Column], chosen: str) -> None:
        self.columns = columns
        choices = [(column.canvas_id, column.header) for column in columns]
        self.fields["column"].widget.choices = choices if chosen else [("", "—"), *choices]
        self.data = {name: self.data.get(name) for name in self.data} | {"column": chosen}


class LayoutForm(forms.Form):
    """The options of Aforo's own layouts, from a gradebook's address."""

    maximum = forms.FloatField(
        label=_("Maximum grade in Moodle or Canvas"),
        required=False,
        min_value=LEAST_MAXIMUM,
        max_value=GREATEST_MAXIMUM,
    )
    leave_out_blanks = forms.BooleanField(
        label=_("Leave out students who have no grade"), required=False, initial=True
    )
