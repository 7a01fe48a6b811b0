"""Runs inside a site under test, through `aforo shell`."""

from benchmarks.tasks import trivial
from hydraulics.models import Bench
from labs import courses
from labs.accounts.models import Failure, Token, User, digest
from labs.forms.assignments import usual_rubric
from labs.models import Course, Membership


def enrol(students: int) -> None:
    """Assignment 1, with users whose token is their username."""
    teacher = User.objects.create_user("teacher", password="teacher")
    course = courses.create(teacher, Course(name="Rush"))
    rubric = usual_rubric().model_dump(mode="json")
    bench = Bench.objects.get(key="upao")
    course.assignments.create(
        slug="a", title="A", bench=bench, published=True, rubric_fields=rubric
    )
    users = User.objects.bulk_create(
        User(username=f"s{n}", sort_name=f"s{n:05}") for n in range(students)
    )
    Membership.objects.bulk_create(Membership(course=course, user=user) for user in users)
    Token.objects.bulk_create(Token(user=user, digest=digest(user.username)) for user in users)


def send_trivial_tasks(count: int) -> None:
    Failure.objects.all().delete()
    row = Failure.objects.create(target="read", address="")
    for _ in range(count):
        trivial.delay(row.pk)
