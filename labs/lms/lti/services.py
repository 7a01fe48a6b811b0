"""An LMS course's list of people, and its gradebook. Only the worker calls these."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from http import HTTPStatus
from typing import Any

from pylti1p3.assignments_grades import AssignmentsGradesService
from pylti1p3.exception import LtiServiceException
from pylti1p3.grade import Grade
from pylti1p3.lineitem import LineItem as Column
from pylti1p3.names_roles import NamesRolesProvisioningService
from pylti1p3.service_connector import ServiceConnector, TServiceConnectorResponse

from labs.lms.lti import calls, keys
from labs.lms.lti.claims import LineItem, Person
from labs.lms.lti.problems import LtiError
from labs.models import LmsCourse, SentScore

SECONDS = 15
MOST_PAGES = 200
_CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"


class _Connector(ServiceConnector):
    """Keeps its tokens for one task, and gets another when the LMS says that one has expired."""

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.tokens: dict[str, str] = {}
        self.pages = 0

    def _get_cached_access_token(self, scope_key: str) -> str | None:
        return self.tokens.get(scope_key)

    def _cache_access_token(self, scope_key: str, access_token: str, expires_in: float) -> None:
        self.tokens[scope_key] = access_token

    def get_access_token(self, scopes: Sequence[str]) -> str:
        try:
            return super().get_access_token(scopes)
        except LtiServiceException as error:
            refusal = calls.refusal(error.response)
            code = "unavailable" if refusal.may_pass else "unauthorised"
            raise LtiError(code, refusal.detail) from None

    def make_service_request(self, *args: Any, **options: Any) -> TServiceConnectorResponse:
        self.pages += not options.get("is_post")
        if self.pages > MOST_PAGES:
            raise LtiError("unreadable", f"> {MOST_PAGES} pages")
        try:
            return super().make_service_request(*args, **options)
        except LtiServiceException as error:
            if error.response.status_code != HTTPStatus.UNAUTHORIZED:
                raise
        self.tokens.clear()
        return super().make_service_request(*args, **options)


class Services:
    def __init__(self, lms_course: LmsCourse, connector: _Connector) -> None:
        self.lms_course, self.connector = lms_course, connector
        endpoint: Any = {"scope": lms_course.grade_scopes, "lineitems": lms_course.line_items_url}
        self.grades = AssignmentsGradesService(connector, endpoint)

    @classmethod
    @contextmanager
    def of(cls, lms_course: LmsCourse) -> Iterator["Services"]:
        platform = lms_course.platform
        if not platform.enabled:
            raise LtiError("switched_off", platform.name)
        with calls.session(platform.origins, SECONDS) as session:
            yield cls(lms_course, _Connector(keys.signer_for(platform), session))

    def people(self) -> list[Person]:
        if not (url := self.lms_course.members_url):
            raise LtiError("no_roster")
        service = NamesRolesProvisioningService(self.connector, {"context_memberships_url": url})
        # Canvas gives its own IDs only for a link, and takes the whole course for one.
        link = self.lms_course.context_id if self.lms_course.platform.is_canvas else None
        with calls.failures_named():
            listed = [Person.read(member, "unreadable") for member in service.get_members(link)]
        # Somebody who enrols meanwhile can push another onto two pages.
        enrolled = (own for own in listed if own.role and not own.is_test_student)
        return list({person.subject: person for person in enrolled}.values())

    def line_items(self) -> list[LineItem]:
        if not (self.lms_course.line_items_url and self.grades.can_read_lineitem()):
            return []
        with calls.failures_named():
            return [LineItem.read(item, "unreadable") for item in self.grades.get_lineitems()]

    def send(self, score: SentScore, handed_in_at: datetime | None) -> None:
        if not self.grades.can_put_grade():
            raise LtiError("no_column")
        grade = _grade(score, handed_in_at, for_canvas=self.lms_course.platform.is_canvas)
        with calls.failures_named():
            self.grades.put_grade(grade, Column().set_id(score.activity.line_item_url))


def _grade(score: SentScore, handed_in_at: datetime | None, *, for_canvas: bool) -> Grade:
    grade = Grade().set_user_id(score.subject).set_timestamp(_moment(score.sent_at))
    if score.points is None or handed_in_at is None:
        return grade.set_activity_progress("Initialized").set_grading_progress("NotReady")
    grade.set_score_given(score.points).set_score_maximum(score.maximum)
    grade.set_activity_progress("Completed").set_grading_progress("FullyGraded")
    # Or the student would be late by the day of the release.
    extra: Any = {"submission": {"submittedAt": _moment(handed_in_at)}}
    # Moodle replaces its comment with each score's. Canvas adds a comment, and an attempt.
    if for_canvas:
        extra[_CANVAS_SUBMISSION] = {"new_submission": score.comment_held is None}
    if score.comment and not (for_canvas and score.comment == score.comment_held):
        grade.set_comment(score.comment)
    return grade.set_extra_claims(extra)


def _moment(at: datetime) -> str:
    return at.isoformat(timespec="milliseconds")
