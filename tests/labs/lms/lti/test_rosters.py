"""Names and roles. The LMS gives two people a page."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone

from labs.accounts.models import User
from labs.courses import roster as roster_file
from labs.lms import tasks
from labs.models import FetchedRoster, Role
from tests import factories
from tests.labs.lms.lti.visitors import Visitor, field
from tests.lms import ASSISTANT, INSTRUCTOR, LEARNER

TEST_USER = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"


class Roster:
    def __init__(self, visitor, course):
        self.visitor, self.course = visitor, course

    def fetch(self):
        address = f"/lti/courses/{self.course.pk}/roster/"
        self.page = self.visitor.post(address, {"fetch": ""}, follow=True)
        return self

    def apply(self, **choices):
        """By default, as the preview has ticked."""
        ticked = re.findall(r'name="leaving" value="(\d+)" checked', self.page.text)
        fields = {"seen": field(self.page, "seen"), "leaving": ticked} | choices
        return self.visitor.submit(self.page, **fields)

    @property
    def roles(self):
        return {own.user.username: own.role for own in self.course.memberships.all()}


@pytest.fixture
def roster(lms, teacher, activity, course):
    visitor = Visitor(lms)
    visitor.launch(teacher, activity)
    return Roster(visitor, course)


@pytest.mark.parametrize("short_roles", [True, False])
def test_everybody_joins_with_their_role_but_only_after_the_preview(
    lms, aula, ana, roster, student, short_roles
):
    lms.short_roles = short_roles
    aula.add_person("Beto", "Ríos &amp; Paz", email="beto@example.edu", lis_person_sourcedid="0072")
    aula.add_person("Aldo", "Vega", roles=[INSTRUCTOR, ASSISTANT])
    aula.add_person("Old", "One", status="Inactive")
    aula.add_person("Test", "Student", roles=[LEARNER, TEST_USER])
    aula.add_person("A", "Parent", roles=["Mentor"])
    assert "The LMS lists 4 people." in roster.fetch().page.text
    assert roster.roles == {"irene": "instructor", "ana": "student"}
    roster.apply()
    assert roster.roles == {
        "irene": "instructor",
        "ana": "student",
        "beto@example.edu": "student",
        "aldo.vega": "assistant",
    }
    assert str(roster.course.memberships.get(student_id="0072")) == "Beto Ríos & Paz"
    assert student.identities.get().subject == ana.sub
    assert "are up to date" in roster.fetch().page.text


def test_who_has_left_the_lms_leaves_and_keeps_their_sheets(
    lms, aula, ana, activity, assignment, roster, student, classmate
):
    aldo = aula.add_person("Aldo", "Vega", roles=[INSTRUCTOR])
    factories.member(roster.course, "guest", Role.ASSISTANT)
    roster.fetch().apply()
    sheet = factories.graded(assignment, student)
    ana.status = "Inactive"
    aula.people.remove(aldo)
    assert "Was enrolled here" in roster.fetch().page.text
    roster.apply()
    assert roster.roles == {"irene": "instructor", "beto": "student", "guest": "assistant"}
    ana.status = "Active"
    roster.fetch().apply()
    assert roster.course.memberships.get(user=student).user.submissions.get() == sheet


def test_only_a_leaver_can_be_made_to_leave(aula, ana, teacher, roster, student, classmate):
    aula.people.remove(teacher)
    roster.fetch().apply(leaving=[member.pk for member in roster.course.memberships.all()])
    assert roster.roles == {"irene": "instructor", "ana": "student"}


def test_moodles_non_editing_teacher_is_not_made_a_student(lms, aula, activity, ana, roster):
    ana.roles = [INSTRUCTOR]
    Visitor(lms).launch(ana, activity)
    ana.roles = [LEARNER]
    roster.fetch().apply()
    assert roster.roles[ana.email] == "instructor"


def test_an_unsure_match_waits_unless_the_instructor_confirms_it(aula, roster, course):
    listed = factories.member(course, "home", name="Ana Paz").user
    ana = aula.add_person("Ana", "Paz", email="ana@example.edu")
    roster.fetch().apply()
    assert not listed.identities.exists()
    assert User.objects.count() == 2
    roster.fetch().apply(confirmed=ana.sub)
    assert listed.identities.get().subject == ana.sub


def test_an_instructor_cannot_confirm_an_account_that_is_more_than_their_student(
    aula, roster, course
):
    listed = factories.member(course, "home", name="Ana Paz").user
    factories.member(factories.course("Another"), "home")
    accomplice = aula.add_person("Ana", "Paz")
    roster.fetch().apply(confirmed=accomplice.sub)
    assert not listed.identities.exists()


def test_an_account_that_fits_two_people_goes_to_neither_unasked(aula, ana, roster, student):
    twin = aula.add_person("Ana", "Paz", email=ana.email)
    roster.fetch().apply()
    assert not student.identities.exists()
    assert "already connected" in roster.fetch().apply(confirmed=[ana.sub, twin.sub]).text
    assert not student.identities.exists()


def test_a_preview_that_is_out_of_date_is_not_applied(lms, aula, ana, activity, roster):
    aula.add_person("Beto", "Ríos")
    roster.fetch()
    Visitor(lms).launch(ana, activity)
    assert "The list changed" in roster.apply().text
    assert "beto.rios" not in roster.roles


def test_half_a_list_is_never_shown_as_the_whole(lms, aula, roster):
    for name in "ABC":
        aula.add_person(name, name)
    answer = lms.respond

    def fail_on_the_next_page(request):
        if "member" in request.path:
            lms.fail_next(503, path="member")
        return answer(request)

    lms.respond = fail_on_the_next_page
    page = roster.fetch().page
    assert "HTTP 503" in page.text
    assert "Apply" not in page.text


def test_a_request_whose_message_was_lost_is_sent_again(connected, roster):
    FetchedRoster.objects.create(
        lms_course=connected, asked_at=timezone.now() - timedelta(minutes=2)
    )
    status = f"/lti/courses/{connected.course_id}/roster/status/"
    assert roster.visitor.get(status).status_code == 202
    tasks.sweep()
    assert roster.visitor.get(status).status_code == 204


def test_those_who_enter_from_the_lms_are_offered_no_password_link(ana, roster, course):
    roster.fetch().apply()
    assert "no password yet" not in roster.visitor.get(f"/courses/{course.pk}/people/").text


def test_a_file_with_the_lms_s_emails_finds_one_who_has_another_here(aula, roster, course):
    listed = factories.member(course, "home", name="Ana Paz").user
    ana = aula.add_person("Ana", "Paz", email="ana@example.edu")
    roster.fetch().apply(confirmed=ana.sub)
    roster_file.plan(course, b"email,lab group\nana@example.edu,G2").apply()
    assert course.groups.get().memberships.get().user == listed


def test_one_who_comes_back_is_in_their_lab_group_again(
    lms, ana, activity, roster, course, student
):
    course.memberships.filter(user=student).update(group=course.groups.create(name="G1"))
    roster.fetch().apply()
    ana.status = "Inactive"
    roster.fetch().apply()
    assert "ana" not in roster.roles
    Visitor(lms).launch(ana, activity)
    assert course.memberships.get(user=student).group.name == "G1"
