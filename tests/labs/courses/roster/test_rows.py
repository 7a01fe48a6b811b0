import pytest
from django.utils import timezone

from labs.accounts.models import User
from labs.courses import roster
from labs.courses.roster import Choices
from labs.models import Role
from tests import factories
from tests.labs.courses.roster.lists import enrol, participants, students

FAULTY = b"name,email\nAna,a@uni.edu\nBeto,no address\nAna,A@uni.edu\nEva,e@uni.edu"


@pytest.mark.parametrize("role", [Role.INSTRUCTOR, Role.ASSISTANT])
def test_staff_on_the_list_stay_exactly_as_they_are(course, role):
    factories.member(course, "irene", role)
    before = list(course.memberships.values())
    plan = enrol(course, b"Nombre,Apellidos,Correo,DNI,Grupos\nIrene,Sol,IRENE@example.edu,T01,G1")
    assert list(course.memberships.values()) == before
    assert (plan.lines, course.groups.count(), User.objects.get().last_name) == ([], 0, "")
    assert "staff" in plan.rows[0].notes[0]


def test_a_namesake_of_the_staff_is_pointed_out_and_not_left_out(course):
    factories.member(course, "irene", Role.INSTRUCTOR, name="Irene Sol")
    [row] = roster.plan(course, b"name,email\nIrene Sol,isol@uni.edu").rows
    assert (row.line.outcome, row.notes) == (
        "created",
        ["This may be one of the staff. If so, leave them out."],
    )


def test_a_row_left_out_makes_no_account_and_no_group(course):
    enrol(course, participants("G1", "G2"), leave_out=[2])
    assert (User.objects.get().email, course.groups.get().name) == ("s3@uni.edu", "G2")


@pytest.mark.parametrize(
    "choices", [{"leave_out": [3, 4]}, {"leave_out": [2, 3]}, {"leave_out_faulty": True}]
)
def test_faulty_rows_left_out_do_not_block_the_list(course, choices):
    assert len(roster.plan(course, FAULTY, Choices()).errors) == 2
    enrol(course, FAULTY, **choices)
    assert students(course, "user__email_key") == ["a@uni.edu", "e@uni.edu"]


@pytest.mark.parametrize(
    ("first_name", "has_logged_in", "expected"),
    [
        ("", False, ("Ana", "Paz")),
        ("Ana", False, ("Ana", "Paz")),
        ("Ana Paz", False, ("Ana", "Paz")),
        ("Eva", False, ("Eva", "")),
        ("Ana", True, ("Ana", "")),
    ],
)
def test_a_later_list_gives_a_surname_to_an_unused_account_that_has_none(
    course, student, first_name, has_logged_in, expected
):
    last_login = timezone.now() if has_logged_in else None
    User.objects.update(first_name=first_name, last_login=last_login)
    enrol(course, b"Nome,Apelido,E-mail\nAna,Paz,ana@example.edu")
    assert students(course, "user__first_name", "user__last_name") == [expected]
