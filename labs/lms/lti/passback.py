"""Brings an activity's column in the LMS up to the released grades.

Nothing is queued but the fact that something changed. One worker at a time sends each student's
grade as it is now, so an old one can never follow a new one, and any step can be repeated.
"""

import logging
import time
from collections.abc import Iterable
from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from labs.lms.lti import activities, rosters, scores
from labs.lms.lti.problems import LtiError
from labs.lms.lti.services import Services
from labs.models import Activity

logger = logging.getLogger(__name__)

# The same worker grades sheets, which must not wait for a whole class's grades.
TURN_SECONDS = 3
CLAIM_LASTS = timedelta(minutes=5)
FIRST_PAUSE, LONGEST_PAUSE = timedelta(seconds=5), timedelta(minutes=15)
# A column that is still not there by then is looked for again only at the next change.
MOST_SEARCHES = 8
# These may be of one student's grade alone, so new grades must not wait long for them.
OF_ONE_GRADE, LONGEST_PAUSE_FOR_ONE = ("server_error", "newer"), timedelta(seconds=20)
# Ten minutes of them, so that a short outage refuses nobody.
MOST_SERVER_ERRORS = 30


def advance(pk: int) -> bool:
    """Take one turn. Returns whether another should follow at once."""
    now = timezone.now()
    row = Activity.objects.filter(pk=pk)
    is_free = Q(claimed_at=None) | Q(claimed_at__lt=now - CLAIM_LASTS)
    if not row.filter(is_free).update(claimed_at=now):
        return False
    mine = row.filter(claimed_at=now)
    if (activity := mine.select_related("assignment", "lms_course__platform").first()) is None:
        return False
    # Read before the grades, so that a change that comes meanwhile keeps its own.
    checks = list(activity.pending_checks.values_list("pk", flat=True))
    try:
        is_done = _send_some(activity)
    except LtiError as error:
        logger.warning("The grades of activity %s wait for the LMS: %s", pk, error)
        if error.code in ("no_column", "missing") and activity.failures >= MOST_SEARCHES:
            activity.pending_checks.filter(pk__in=checks).delete()
        longest = LONGEST_PAUSE_FOR_ONE if error.code in OF_ONE_GRADE else LONGEST_PAUSE
        pause = min(FIRST_PAUSE * 2 ** min(activity.failures, 20), longest)
        # A link that has no grade to take yet has no problem.
        problem = error.stored if activity.line_item_url or scores.lines(activity) else None
        failure = {"failures": activity.failures + 1, "problem": problem}
        mine.update(claimed_at=None, rests_until=timezone.now() + pause, **failure)
        return False
    if is_done:
        activity.pending_checks.filter(pk__in=checks).delete()
    rest = {"rests_until": timezone.now()} if is_done else {}
    mine.update(claimed_at=None, failures=0, problem=None, **rest)
    return not is_done


def _send_some(activity: Activity) -> bool:
    """Returns whether nothing is left."""
    lines = scores.lines(activity)
    has_work = any(line.state in ("waiting", "unknown") for line in lines)
    # A link that was picked again must stop taking its first assignment's grades.
    if not has_work and (activity.link_id or activity.line_item_url):
        return True
    with Services.of(activity.lms_course) as services:
        if not activity.line_item_url:
            if not activities.take_column(activity, services.line_items()):
                raise LtiError("no_column")
            return False
        if not _send_waiting(activity, services, lines):
            return False
        # A member of a group may never have opened the activity.
        has_strangers = any(line.state == "unknown" for line in lines)
        return not (has_strangers and _look_up_students(services))


def _look_up_students(services: Services) -> int:
    """Returns how many were found. With no list to be had, they wait for their own launch."""
    try:
        people = services.people()
    except LtiError as error:
        if error.may_pass:
            raise
        return 0
    return rosters.connect_members(services.lms_course, people)


def _send_waiting(activity: Activity, services: Services, lines: Iterable[scores.Line]) -> bool:
    """Those that have just failed go last, and hold nobody up."""
    waiting = [line for line in lines if line.state == "waiting"]
    waiting.sort(key=lambda line: line.sent.sent_at.timestamp() if line.sent else 0)
    deadline, failure = time.monotonic() + TURN_SECONDS, None
    for number, line in enumerate(waiting):
        if number and time.monotonic() > deadline:
            if failure and line.sent and not line.sent.arrived:
                break
            return False
        try:
            _send(activity, services, line)
        except LtiError as error:
            if error.code not in OF_ONE_GRADE:
                raise
            failure = error
    if failure:
        raise failure
    return True


def _send(activity: Activity, services: Services, line: scores.Line) -> None:
    if line.sent:
        # Moodle takes a score only if it is of a later second than the last.
        since = timezone.now() - line.sent.sent_at
        time.sleep(min(max(1 - since.total_seconds(), 0), 1))
    fields = dict(zip(("points", "maximum", "comment"), line.wanted, strict=True))
    sheet = line.grade.sheet if line.grade else None
    trying = {"sheet_id": sheet, "sent_at": timezone.now(), "arrived": False, "refusal": None}
    score = activity.scores.update_or_create(defaults=fields | trying, subject=line.subject)[0]
    row = activity.scores.filter(pk=score.pk)
    try:
        services.send(score, line.grade.received_at if line.grade else None)
    except LtiError as error:
        # The LMS has just given a token, so an error that stays is of this one grade.
        errors = score.server_errors + 1 if error.code in OF_ONE_GRADE else 0
        if error.code == "refused":
            error.code = "score_refused"
        elif errors < MOST_SERVER_ERRORS:
            row.update(server_errors=errors)
            raise
        row.update(server_errors=0, refusal=error.stored)
    else:
        row.update(server_errors=0, arrived=True, comment_held=score.comment)
