"""Ties an LMS's course to one of Aforo's, and its links to assignments."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from labs import access
from labs.accounts.models import User
from labs.lms.lti.claims import Message
from labs.models import (
    Activity,
    Assignment,
    Course,
    LmsCourse,
    PendingCheck,
    Platform,
    Role,
    SentScore,
)


def find(platform: Platform, message: Message) -> LmsCourse | None:
    return platform.courses.filter(context_id=message.context_id).select_related("course").first()


def connectable(user: User) -> QuerySet[Course]:
    """A course has one LMS course, which a switched-off platform's no longer is."""
    is_free = Q(in_lms=None) | Q(in_lms__platform__enabled=False)
    return access.courses(user, Role.INSTRUCTOR).filter(is_free)


@transaction.atomic
def connect(platform: Platform, message: Message, course: Course) -> LmsCourse:
    LmsCourse.objects.filter(course=course, platform__enabled=False).delete()
    made, is_new = platform.courses.get_or_create(
        defaults={"course": course}, context_id=message.context_id
    )
    if not is_new:
        raise ValidationError(_("This course has just been connected. Open it again."), "taken")
    return made


def note_services(lms_course: LmsCourse, message: Message) -> None:
    """A deep-linking request names fewer services than a launch, so a blank changes nothing."""
    if message.product not in ("", lms_course.platform.product):
        Platform.objects.filter(pk=lms_course.platform_id).update(product=message.product)
    given = {
        "title": message.context_title,
        "members_url": message.members_url,
        "line_items_url": message.line_items_url,
        "grade_scopes": message.grade_scopes,
    }
    changes = {name: new for name, new in given.items() if new and new != getattr(lms_course, name)}
    if changes:
        LmsCourse.objects.filter(pk=lms_course.pk).update(**changes)
        check_now(lms_course.activities.all())


def activity_opened(lms_course: LmsCourse, message: Message) -> Activity | None:
    """None for a link that leads to no assignment yet."""
    known = lms_course.activities.filter(link_id=message.link_id).first()
    if known and message.slug in ("", known.slug_asked):
        return attach(lms_course, message, known.assignment)
    asked = lms_course.course.assignments.filter(slug=message.slug).first()
    return attach(lms_course, message, asked) if asked else None


@transaction.atomic
def attach(lms_course: LmsCourse, message: Message, assignment: Assignment) -> Activity:
    """If the link led to another assignment before, that one's grades are replaced in the LMS."""
    activities = lms_course.activities
    unopened = activities.filter(link_id="", assignment=assignment)
    activity = (
        activities.filter(link_id=message.link_id).first()
        or unopened.filter(line_item_url__in=("", message.line_item_url)).first()
        or activities.get_or_create(link_id=message.link_id, assignment=assignment)[0]
    )
    given = {
        "assignment_id": assignment.pk,
        "link_id": message.link_id,
        "title": message.link_title,
        "slug_asked": message.slug,
        "line_item_url": message.line_item_url or activity.line_item_url,
    }
    if any(new != getattr(activity, name) for name, new in given.items()):
        if given["line_item_url"] != activity.line_item_url:
            activity.scores.all().delete()
        # Picking again for the same link left this behind.
        unopened.filter(line_item_url="").exclude(pk=activity.pk).delete()
        activities.filter(pk=activity.pk).update(**given)
        check_now(activities.filter(pk=activity.pk))
        activity.refresh_from_db()
    return activity


def expect(lms_course: LmsCourse, assignment: Assignment) -> None:
    """So that grades reach a link that is picked, and that nobody opens."""
    if not lms_course.activities.filter(assignment=assignment).exists():
        picked = lms_course.activities.get_or_create(assignment=assignment, link_id="")[0]
        picked.pending_checks.create()


def send_again(activities: QuerySet[Activity], *, every_grade: bool) -> None:
    """Those that were refused, or all, as for a column that was emptied in the LMS."""
    sent = SentScore.objects.filter(activity__in=activities)
    again = (
        sent.exclude(points=None, arrived=True)
        if every_grade
        else sent.filter(refusal__isnull=False)
    )
    again.update(arrived=False, refusal=None)
    check_now(activities)


def check_now(activities: QuerySet[Activity]) -> None:
    """Without waiting out the pause after a failure."""
    activities.filter(failures__gt=0).update(failures=0, rests_until=timezone.now())
    PendingCheck.add(activities)
