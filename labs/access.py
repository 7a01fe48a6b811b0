"""Who may see what. Every page and API route starts from one of these querysets."""

from typing import Any

from django.db.models import Q, QuerySet

from labs.accounts.models import User
from labs.models import Assignment, Course, Membership, Role, Submission, Upload

STAFF = (Role.INSTRUCTOR, Role.ASSISTANT)


def _course_ids(user: Any, *roles: Role) -> QuerySet[Membership, Any]:
    memberships = Membership.objects.filter(user_id=user.pk)
    return (memberships.filter(role__in=roles) if roles else memberships).values("course")


def courses(user: Any, *roles: Role) -> QuerySet[Course]:
    """Those where the user has one of these roles, or any if none is given."""
    return Course.objects.filter(pk__in=_course_ids(user, *roles))


def assignments(user: Any, *roles: Role) -> QuerySet[Assignment]:
    """As `courses`, except that students see only what is published."""
    return Assignment.objects.filter(
        Q(published=True) | Q(course__in=_course_ids(user, *STAFF)),
        course__in=_course_ids(user, *roles),
    ).select_related("course", "bench")


def submissions(user: Any) -> QuerySet[Submission]:
    """One's own, and all those of the courses where one is staff."""
    own = Submission.authors.through.objects.filter(user_id=user.pk).values("submission")
    staffed = Q(assignment__course__in=_course_ids(user, *STAFF))
    return Submission.objects.filter(Q(pk__in=own) | staffed)


def own_uploads(user: Any) -> QuerySet[Upload]:
    return Upload.objects.filter(uploaded_by_id=user.pk, assignment__in=assignments(user))


def membership(user: Any, course: Course) -> Membership | None:
    return Membership.objects.filter(course=course, user_id=user.pk).order_by().first()


def is_staff(user: Any, course: Course) -> bool:
    return _course_ids(user, *STAFF).filter(course=course).exists()


def catalogue_owners(user: Any) -> QuerySet[User]:
    """Whose own catalogue entries a user sees: theirs, and those of their courses' instructors."""
    teachers = Membership.objects.filter(role=Role.INSTRUCTOR, course__in=_course_ids(user))
    return User.objects.filter(Q(pk=user.pk) | Q(pk__in=teachers.values("user")))
