"""Reads who each `Participant N` is from Moodle's grading worksheet, in any language.

Its headers are translated, so the columns are known by their places and by what they hold.
"""

import re
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from labs.procedures.notices import UnreadableError
from labs.sheets.grids.files import open_sheet
from labs.sheets.grids.grid import Grid

_IDENTIFIER = re.compile(r"([^\W\d_]\D*)(\d{1,18})")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")


class Participant(NamedTuple):
    number: int
    name: str
    email: str


def read(content: bytes) -> list[Participant]:
    """Raises `ValidationError` if it is no such worksheet, or has no emails."""
    try:
        grids = open_sheet(content, by_every_separator=True)
    except UnreadableError:
        grids = []
    participants = max(map(_participants, grids), key=len, default=[])
    if not participants:
        message = _(
            "This is not Moodle's grading worksheet, whose rows begin with “Participant” and a "
            "number. In the Moodle assignment, choose “Download grading worksheet”."
        )
        raise ValidationError(message, "invalid")
    if not any(participant.email for participant in participants):
        message = _(
            "This worksheet has no emails. If the Moodle assignment is anonymous, reveal the "
            "students' identities and download it again."
        )
        raise ValidationError(message, "invalid")
    return participants


def _participants(grid: Grid) -> list[Participant]:
    participants, labels = [], set()
    for row, cells in sorted(grid.rows.items()):
        if identifier := _IDENTIFIER.fullmatch(grid.at(row, 0).text):
            texts = (cell.text for column, cell in sorted(cells.items()) if column > 1)
            email = next(filter(_EMAIL.fullmatch, texts), "")
            participants.append(Participant(int(identifier[2]), grid.at(row, 1).text, email))
            labels.add(identifier[1])
    # A roster's rows may begin with usernames such as `ana1`, but their words differ.
    numbers = {participant.number for participant in participants}
    return participants if len(labels) == 1 and len(numbers) == len(participants) else []
