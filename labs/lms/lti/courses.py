"""Ties an LMS's course to one of Aforo's."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from labs import access
from labs.accounts.models import User
from labs.lms.lti.activities import check_now
from labs.lms.lti.claims import Message
from labs.models import (
    Course,
    LmsCourse,
    Platform,
    Role,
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
