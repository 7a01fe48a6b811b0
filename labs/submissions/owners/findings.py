"""What is found out about a file's owner: who it is and why, or why that is not sure."""

from dataclasses import dataclass
from typing import TypeAlias

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from labs.models import Membership

Students: TypeAlias = frozenset[Membership]
NOBODY: Students = frozenset()


class Reason(TextChoices):
    """The surest first."""

    CHOSEN = "chosen", _("You chose this student.")
    WORKSHEET = "worksheet", _("By the email in Moodle's worksheet.")
    CANVAS_ID = "canvas_id", _("By the Canvas ID.")
    ID = "id", _("By the ID, username or email in the file's name.")
    NAME = "name", _("By the student's name.")
    GROUP = "group", _("By the group's name.")


class Problem(TextChoices):
    NOBODY = "nobody", _("No student fits.")
    SKIPPED = "skipped", _("You left this file out.")
    UNCONFIRMED = "unconfirmed", _("A number in this name is a Canvas ID, but no name confirms it.")
    SEVERAL = "several_students", _("Several students fit.")
    NAMESAKES = "namesakes", _("Several students have this name.")
    SHARED_NAME = "shared_name", _("Several people in this ZIP fit the same student.")
    CONTRADICTION = "contradiction", _("The names and IDs of this work point to different people.")
    OTHER_EMAIL = "other_email", _("Moodle's worksheet gives this name another email.")
    GROUP_WORK = "group_work", _("This is a group's file, but the assignment is individual.")
    MOODLE_ANONYMOUS = (
        "moodle_anonymous",
        _("This ZIP is anonymous. Download it again once Moodle shows the names."),
    )
    CANVAS_ANONYMOUS = (
        "canvas_anonymous",
        _("This ZIP is anonymous. Download it again once Canvas shows the names."),
    )


ADVICE = {
    Problem.NAMESAKES: _(
        "To tell namesakes apart, add the grading worksheet of the Moodle assignment that this ZIP "
        "came from."
    ),
    Problem.GROUP_WORK: _(
        "To give a file to a whole group, edit the assignment so that it is handed in by groups."
    ),
    Problem.MOODLE_ANONYMOUS: _(
        "In the Moodle assignment, choose “Reveal student identities”. Then download the ZIP "
        "again, or add the grading worksheet. Aforo's anonymous marking can still hide the names."
    ),
    Problem.CANVAS_ANONYMOUS: _(
        "In the Canvas assignment, turn off anonymous grading or post the grades, and download "
        "the submissions again. Aforo's anonymous marking can still hide the names."
    ),
}


@dataclass(frozen=True)
class Finding:
    """With a `Reason`, the students are the owners. With a `Problem`, they are only likely."""

    verdict: Reason | Problem
    students: Students = NOBODY
    likeliest: Students = NOBODY
    """Those of the students to suggest first."""

    @property
    def is_sure(self) -> bool:
        return isinstance(self.verdict, Reason)
