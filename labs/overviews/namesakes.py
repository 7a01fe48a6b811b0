"""The students whom a list of names cannot tell apart."""

from django.db.models import Count

from labs.models import Assignment, Role


def repeated_names(assignment: Assignment) -> set[str]:
    """The `sort_name`s of several students. None under anonymous marking, which shows no IDs."""
    if assignment.anonymous_marking:
        return set()
    students = assignment.course.memberships.filter(role=Role.STUDENT).order_by()
    names = students.values("user__sort_name").annotate(students=Count("pk"))
    return set(names.filter(students__gt=1).values_list("user__sort_name", flat=True))
