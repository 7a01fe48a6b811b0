"""Uploaded files, in forms."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from labs import wording
from labs.documents.limits import LARGEST_PHOTO, LARGEST_REPORT
from labs.procedures.notices import UnreadableError
from labs.sheets.grids.files import LARGEST_FILE


def too_large(largest: int) -> Any:
    return format_lazy(_("This file is too large. The limit is {} MB."), largest // 1024**2)


def file_input(largest: int, attrs: dict[str, Any] | None = None) -> forms.FileInput:
    """The page's script refuses a larger file before a slow link spends minutes on it."""
    limit = {"data-largest": largest, "data-too-large": too_large(largest)}
    return forms.FileInput(limit | (attrs or {}))


class SheetField(forms.FileField):
    """Cleans to the file's bytes. Past the reader's limit, one byte is enough to be refused."""

    widget = file_input(LARGEST_FILE)

    def clean(self, data: Any, initial: Any = None) -> bytes | None:
        file = super().clean(data, initial)
        return file.read(LARGEST_FILE + 1) if file else None


class WorksheetForm(forms.Form):
    """Moodle's grading worksheet, which says who sent each file of a ZIP."""

    worksheet = forms.FileField(
        label=_("Moodle's grading worksheet"),
        widget=file_input(LARGEST_FILE),
        help_text=_(
            "Its emails tell namesakes apart. In the same Moodle assignment, choose “Download "
            "grading worksheet”."
        ),
    )


def bytes_of(file: "UploadedFile[Any]") -> bytes:
    """Of a sheet, a report or a photo. Past every limit, one byte is enough to be refused."""
    return bytes(file.read(max(LARGEST_FILE, LARGEST_REPORT, LARGEST_PHOTO) + 1))


def refusal(unreadable: UnreadableError) -> ValidationError:
    return ValidationError([wording.sentence(error) for error in unreadable.errors])
