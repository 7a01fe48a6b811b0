"""Connecting a course, and choosing the assignment that a link leads to."""

import pytest

from labs.accounts.models import User
from labs.courses import making
from labs.models import Activity, Course, Role
from tests import factories
from tests.labs.lms.lti.visitors import Visitor, field, path_of, refusal
from tests.lms import ASSISTANT, DEEP_LINKING, INSTRUCTOR

NEW_COURSE = {"source": "new", "name": "Fluidos", "time_zone": "America/Bogota"}


def test_a_teachers_first_launch_makes_the_course(lms, platform, aula, teacher):
    visitor = Visitor(lms)
    page = visitor.launch(teacher)
    assert field(page, "name") == "Hidráulica 2027-1"
    assert "has no assignment yet" in visitor.submit(page, **NEW_COURSE).text
    visitor.submit(page, **NEW_COURSE)
    course = Course.objects.get()
    assert (course.name, course.in_lms.context_id, course.open_to_join) == (
        "Fluidos",
        aula.id,
        False,
    )
    assert course.memberships.get().role == Role.INSTRUCTOR


def test_a_student_who_comes_before_that_is_told_so_and_gets_no_account(lms, platform, aula, ana):
    assert refusal(Visitor(lms).launch(ana, aula.add_activity("Lab"))) == "not_set_up"
    assert not User.objects.exists()


def test_a_teacher_with_another_email_here_brings_their_account_and_course(
    lms, platform, aula, course, instructor
):
    visitor = Visitor(lms)
    page = visitor.launch(aula.add_person("I", "S", email="i@aula.example", roles=[INSTRUCTOR]))
    page = visitor.get(path_of(page).replace("/course/", "/account/"))
    page = visitor.submit(page, username="irene", password=factories.PASSWORD)
    visitor.submit(page, **NEW_COURSE | {"source": f"use-{course.pk}"})
    assert list(User.objects.all()) == [instructor]
    assert Course.objects.get().in_lms.context_id == aula.id


def test_a_pick_makes_a_link_with_the_assignments_title_and_scale(
    lms, teacher, ana, connected, course
):
    factories.assignment(course)
    second = factories.assignment(course, "vertederos", title="Vertederos <2>", scale=5)
    visitor = Visitor(lms)
    answer = visitor.submit(visitor.launch(teacher), assignment="vertederos")
    assert f"form-action 'self' {lms.url};" in answer["Content-Security-Policy"]
    [made] = lms.accept_deep_link(field(answer, "JWT"))
    assert (made.title, made.line_item.maximum) == ("Vertederos <2>", 5)
    assert path_of(Visitor(lms).launch(ana, made)) == second.get_absolute_url()
    assert Activity.objects.get().link_id == made.id


def test_cancelling_picks_nothing(lms, teacher, connected):
    visitor = Visitor(lms)
    answer = visitor.submit(visitor.launch(teacher), cancel="")
    assert lms.accept_deep_link(field(answer, "JWT")) == []


def test_only_the_courses_own_assignments_can_be_picked(lms, teacher, connected):
    factories.assignment(factories.course("Another"))
    visitor = Visitor(lms)
    page = visitor.launch(teacher)
    assert [visitor.submit(page, assignment=slug).status_code for slug in ("lab-1", "\0")] == [
        404
    ] * 2


@pytest.mark.parametrize("roles", [["Learner"], [ASSISTANT]])
def test_only_an_instructor_picks(lms, ana, connected, assignment, roles):
    ana.roles, visitor = roles, Visitor(lms)
    page = visitor.launch(ana)
    assert refusal(page) == "not_instructor"
    assert refusal(visitor.submit(page, assignment="lab-1")) == "not_instructor"


@pytest.mark.parametrize("address", ["https://elsewhere.example/return", "javascript:alert(1)"])
def test_the_answer_goes_only_to_the_platform(lms, teacher, connected, assignment, address):
    settings = {
        "deep_link_return_url": address,
        "accept_types": ["ltiResourceLink"],
        "accept_presentation_document_targets": ["iframe"],
    }
    visitor = Visitor(lms)
    page = visitor.launch(teacher, claims={f"{DEEP_LINKING}deep_linking_settings": settings})
    assert refusal(visitor.submit(page, assignment="lab-1")) == "address"


def test_a_link_that_was_added_without_picking_is_given_its_assignment_later(
    lms, aula, teacher, ana, connected, assignment
):
    bare, visitor = aula.add_activity("Lab"), Visitor(lms)
    assert "This activity is not open yet." in Visitor(lms).launch(ana, bare).text
    visitor.submit(visitor.launch(teacher, bare), assignment="lab-1")
    assert path_of(Visitor(lms).launch(ana, bare)) == assignment.get_absolute_url()


def test_a_link_with_no_grade_leads_to_the_course(lms, aula, teacher, ana, connected, course):
    link = aula.add_activity("Aforo", maximum=None)
    assert path_of(Visitor(lms).launch(teacher, link)) == course.get_absolute_url()
    assert path_of(Visitor(lms).launch(ana, link)) == "/"


def test_an_unpublished_assignment_is_not_open_to_students(lms, ana, activity, assignment):
    assignment.published = False
    assignment.save()
    assert "This activity is not open yet." in Visitor(lms).launch(ana, activity).text


def test_a_copied_course_leads_to_its_own_copy_of_the_assignment(
    lms, teacher, activity, course, assignment
):
    next_term = lms.add_course("2027-2")
    again = next_term.add_person("Irene", "Sol", sub=teacher.sub, roles=[INSTRUCTOR])
    visitor = Visitor(lms)
    page = visitor.launch(again, next_term.add_activity("Práctica 1", custom=activity.custom))
    assert f"use-{course.pk}" not in page.text
    page = visitor.submit(page, **NEW_COURSE | {"source": f"copy-{course.pk}"})
    assert path_of(page) == Course.objects.get(name="Fluidos").assignments.get().get_absolute_url()


def test_a_copy_made_here_is_connected_to_nothing(connected, course, instructor):
    assert not hasattr(making.copy(instructor, course, Course(name="Next")), "in_lms")


def test_a_disconnected_course_admits_nobody_new(lms, ana, activity, course, instructor, as_user):
    as_user(instructor).post(f"/lti/courses/{course.pk}/disconnect/")
    assert refusal(Visitor(lms).launch(ana, activity)) == "not_set_up"
