"""What can go wrong between Aforo and an LMS. It is stored as a code, and worded when shown."""

from dataclasses import asdict, dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _

_OPEN_AGAIN = _("Go back to your course in the LMS, and open the activity again.")
_TELL = _("Show this page to whoever runs the LMS or Aforo.")
_CHECK_REGISTRATION = _("An administrator should compare the registration on both sides.")

# The cause, and what to do.
_WORDS = {
    "platform": (
        _("This LMS is not registered in Aforo."),
        _("An administrator of Aforo can register it, under “LMS platforms”."),
    ),
    "switched_off": (_("This LMS is switched off in Aforo."), _TELL),
    "malformed": (_("The LMS's message is incomplete, or is not LTI 1.3."), _TELL),
    "state": (_("This launch has expired, or did not begin here."), _OPEN_AGAIN),
    "replay": (_("This launch has been used already."), _OPEN_AGAIN),
    "browser": (_("This launch began in another browser."), _OPEN_AGAIN),
    "audience": (_("This launch is meant for another tool."), _TELL),
    "signature": (_("This launch does not bear the LMS's signature."), _TELL),
    "expired": (
        _("The LMS's token has expired."),
        _("Open the activity again. If this keeps happening, a server's clock is wrong."),
    ),
    "nonce": (_("The LMS's token belongs to another launch."), _OPEN_AGAIN),
    "deployment": (
        _("This deployment of Aforo in the LMS is not accepted yet."),
        _("An administrator of Aforo can accept it, under “LMS platforms”."),
    ),
    "role": (
        _("You are neither a student nor a teacher of this course."),
        _("Open Aforo from a course in which you are enrolled."),
    ),
    "inactive": (_("Your account in Aforo is switched off."), _TELL),
    "not_set_up": (
        _("This activity is not ready yet."),
        _("Its instructor must open it once, and choose what it leads to."),
    ),
    "not_instructor": (_("Only the course's instructor can choose an assignment."), ""),
    "link": (
        _("This registration link has been used, or has expired."),
        _("An administrator of Aforo can make another, under “LMS platforms”."),
    ),
    "other_site": (
        _("This registration link was made for an LMS at another address."),
        _("An administrator of Aforo can make another, under “LMS platforms”."),
    ),
    "registered": (_("This issuer and client ID are registered already."), _CHECK_REGISTRATION),
    "address": (
        _("The LMS named an address that is not part of its registration."),
        _("An administrator of Aforo can add it, under “LMS platforms”."),
    ),
    "unreachable": (_("The LMS does not answer."), ""),
    "unavailable": (_("The LMS answered with an error."), ""),
    "server_error": (
        _("The LMS answered with an error."),
        _("Moodle does so for a grade that is locked in its gradebook."),
    ),
    "unreadable": (_("The LMS's answer could not be read."), ""),
    "unauthorised": (_("The LMS does not accept Aforo's credentials."), _CHECK_REGISTRATION),
    "missing": (_("The LMS no longer has this activity or course."), ""),
    "newer": (
        _("The LMS holds a later grade for this student."),
        _("If this keeps happening, a server's clock is wrong."),
    ),
    "refused": (_("The LMS refused it."), ""),
    "score_refused": (
        _("The LMS refused it."),
        _("Check that the student is still enrolled there, and that the activity is published."),
    ),
    "no_roster": (
        _("The LMS does not share this course's list of people."),
        _("Its administrator can switch on names and roles for Aforo."),
    ),
    "no_column": (
        _("The LMS has no column for this activity's grades."),
        _("Let the activity accept grades there, save it, and open it once."),
    ),
}


@dataclass
class LtiError(Exception):
    """`detail` is for whoever mends it: an address, an ID, or the LMS's own words."""

    code: str
    detail: str = ""

    @classmethod
    def from_stored(cls, fields: dict[str, Any] | None) -> "LtiError | None":
        return cls(**fields) if fields else None

    @property
    def stored(self) -> dict[str, Any]:
        return asdict(self)

    @property
    def may_pass(self) -> bool:
        return self.code in ("unreachable", "unavailable", "server_error")

    @property
    def cause(self) -> str:
        return str(_WORDS[self.code][0])

    @property
    def advice(self) -> str:
        return str(_WORDS[self.code][1])

    def __str__(self) -> str:
        return f"{self.code} {self.detail!r}" if self.detail else self.code
