"""Whose account a launch opens, and with which role."""

import pytest

from labs import access
from labs.accounts.models import User
from labs.lms.lti.arriving import Arrival
from labs.models import Course, Identity, Launch, Role
from tests import factories
from tests.labs.lms.lti.visitors import Visitor, path_of, platform_for, refusal
from tests.lms import ASSISTANT, INSTRUCTOR, LEARNER, LTI, Lms

VOCABULARY = "http://purl.imsglobal.org/vocab/lis/v2"
CANVAS_ID = {f"{LTI}custom": {"aforo_assignment": "lab-1", "canvas_user_id": 102}}


def from_a_roster(course, name="Ana Paz", email="", username="apaz", **fields):
    first, last = name.split(" ", 1)
    user = User.objects.create_user(username, email, first_name=first, last_name=last)
    return course.memberships.create(user=user, **fields).user


def opened(lms, person, activity, **changes):
    visitor = Visitor(lms)
    visitor.page = visitor.launch(person, activity, **changes)
    return visitor


def is_asked_for_a_password(visitor):
    return visitor.user is None and path_of(visitor.page).endswith("/account/")


def role_of(visitor, course):
    return course.memberships.get(user=visitor.user).role


def test_a_new_student_lands_on_the_assignment_with_an_account(lms, aula, activity, assignment):
    person = aula.add_person("Seán", "O'Brien", email="s@example.edu", lis_person_sourcedid="0071")
    visitor = opened(lms, person, activity)
    member = assignment.course.memberships.get(user=visitor.user)
    assert path_of(visitor.page) == assignment.get_absolute_url()
    assert (str(member), member.role, member.student_id) == ("Seán O'Brien", "student", "0071")
    assert not visitor.user.has_usable_password()
    person.email = "another@example.edu"
    assert opened(lms, person, activity).user == visitor.user


def test_people_whom_the_lms_does_not_name_still_get_an_account_each(lms, aula, activity):
    hidden = {"email": None, "name": "", "given_name": "", "family_name": ""}
    people = [aula.add_person("A", "B"), aula.add_person("A", "B")]
    assert len({opened(lms, own, activity, claims=hidden).user.pk for own in people}) == 2


def test_a_student_on_the_roster_gets_their_own_account(lms, aula, activity, student):
    person = aula.add_person("Ana", "Paz", email="ANA@example.edu")
    assert opened(lms, person, activity).user == student


def test_so_does_one_who_has_changed_their_email_here(lms, ana, activity, student):
    student.email = "ana@home.example"
    student.save()
    assert opened(lms, ana, activity).user == student


def test_so_does_one_of_a_roster_that_has_ids_and_no_emails(lms, aula, ana, activity, course):
    by_canvas = from_a_roster(course, canvas_id="102")
    by_id = from_a_roster(course, "Beto Ríos", username="b", student_id="0072")
    beto = aula.add_person("Beto", "Rios", email="b@example.edu", lis_person_sourcedid="0072")
    assert opened(lms, ana, activity, claims=CANVAS_ID).user == by_canvas
    assert opened(lms, beto, activity).user == by_id


def test_typing_a_classmates_id_in_the_lms_does_not_open_their_account(lms, aula, activity, course):
    from_a_roster(course, student_id="0071")
    from_a_roster(course, "Eva Sanz", "eva@example.edu", "eva", student_id="0073")
    by_id = aula.add_person("Beto", "Ríos", lis_person_sourcedid="0071")
    by_both = aula.add_person("Eva", "Sanz", email="b@example.edu", lis_person_sourcedid="0073")
    assert is_asked_for_a_password(opened(lms, by_id, activity))
    assert is_asked_for_a_password(opened(lms, by_both, activity))


def test_typing_a_classmates_email_here_does_not_catch_their_launch(lms, ana, activity, classmate):
    classmate.email = ana.email
    classmate.save()
    assert is_asked_for_a_password(opened(lms, ana, activity))


def test_a_name_alone_is_asked_about_unless_the_ids_differ(lms, aula, ana, activity, course):
    listed = from_a_roster(course, student_id="0071")
    assert is_asked_for_a_password(opened(lms, ana, activity))
    namesake = aula.add_person("Ana", "Paz", lis_person_sourcedid="0099")
    assert opened(lms, namesake, activity).user not in (None, listed)


@pytest.mark.parametrize("right", ["is_instructor", "is_staff", "is_superuser", "assistant"])
@pytest.mark.parametrize("role", [LEARNER, INSTRUCTOR])
def test_an_email_alone_never_opens_a_staff_account(lms, ana, activity, course, right, role):
    user, ana.roles = from_a_roster(course, email=ana.email), [role]
    if right == "assistant":
        factories.course("Another").memberships.create(user=user, role=Role.ASSISTANT)
    else:
        User.objects.filter(pk=user.pk).update(**{right: True})
    assert is_asked_for_a_password(opened(lms, ana, activity))


def test_nor_the_account_of_a_student_who_is_in_none_of_its_courses(lms, ana, activity):
    factories.member(factories.course("Another"), "ana")
    assert is_asked_for_a_password(opened(lms, ana, activity))


def test_a_student_who_signed_up_with_a_teachers_email_is_not_made_one(lms, ana, activity, student):
    ana.roles = [INSTRUCTOR]
    assert is_asked_for_a_password(opened(lms, ana, activity))


def test_a_teacher_whom_a_roster_enrolled_as_a_student_becomes_one(lms, ana, activity, course):
    listed, ana.roles = from_a_roster(course, email=ana.email), [INSTRUCTOR]
    visitor = opened(lms, ana, activity)
    assert (visitor.user, role_of(visitor, course)) == (listed, Role.INSTRUCTOR)


def test_a_password_connects_an_account_for_good(lms, aula, activity, course):
    aldo = factories.member(course, "aldo", Role.ASSISTANT).user
    person = aula.add_person("Aldo", "Vega", email=aldo.email, roles=[ASSISTANT])
    visitor = opened(lms, person, activity)
    assert "is not right" in visitor.submit(visitor.page, username="aldo", password="guess").text
    assert visitor.user is None
    visitor.submit(visitor.page, username="aldo", password=factories.PASSWORD)
    assert visitor.user == opened(lms, person, activity).user == aldo


def test_an_account_is_connected_to_one_person(lms, aula, ana, activity, course, student):
    opened(lms, ana, activity)
    from_a_roster(course, "Eva Sanz")
    visitor = opened(lms, aula.add_person("Eva", "Sanz"), activity)
    page = visitor.submit(visitor.page, username="ana", password=factories.PASSWORD)
    assert "already connected to somebody else" in page.text
    assert opened(lms, aula.add_person("Ana", "Paz", email=ana.email), activity).user != student


def test_one_who_declines_gets_a_new_account_without_that_email(lms, ana, activity):
    other = factories.member(factories.course("Another"), "ana").user
    visitor = opened(lms, ana, activity)
    visitor.submit(visitor.page, new="")
    assert visitor.user != other
    assert (visitor.user.username, visitor.user.email) == ("ana.paz", "")


def test_a_launch_ends_the_login_of_whoever_used_the_computer_before(
    lms, ana, activity, course, classmate
):
    from_a_roster(course)
    visitor = Visitor(lms)
    visitor.force_login(classmate)
    visitor.launch(ana, activity)
    assert visitor.user is None


def test_an_account_that_is_switched_off_stays_shut(lms, ana, activity, student):
    User.objects.filter(pk=student.pk).update(is_active=False)
    assert refusal(opened(lms, ana, activity).page) == "inactive"


@pytest.mark.parametrize(
    ("roles", "role"),
    [
        (["Learner"], Role.STUDENT),
        ([LEARNER, f"{VOCABULARY}/institution/person#Instructor"], Role.STUDENT),
        ([LEARNER, f"{VOCABULARY}/system/person#Administrator"], Role.STUDENT),
        ([INSTRUCTOR, ASSISTANT], Role.ASSISTANT),
        ([INSTRUCTOR, f"{VOCABULARY}/institution/person#Student"], Role.INSTRUCTOR),
    ],
)
def test_only_the_role_in_the_course_counts(lms, ana, activity, course, roles, role):
    ana.roles = roles
    assert role_of(opened(lms, ana, activity), course) == role


def test_a_role_given_here_stands_until_the_lms_changes_its_own(lms, ana, activity, course):
    ana.roles = [INSTRUCTOR]
    course.memberships.filter(user=opened(lms, ana, activity).user).update(role=Role.ASSISTANT)
    assert role_of(opened(lms, ana, activity), course) == Role.ASSISTANT
    ana.roles = [LEARNER]
    assert role_of(opened(lms, ana, activity), course) == Role.STUDENT


def test_the_last_instructor_may_look_as_a_student_and_stay_one(lms, teacher, activity, course):
    opened(lms, teacher, activity)
    teacher.roles = [LEARNER]
    assert role_of(opened(lms, teacher, activity), course) == Role.INSTRUCTOR


def test_a_teacher_has_no_right_outside_the_platforms_courses(lms, ana, activity):
    ana.roles = [INSTRUCTOR, f"{VOCABULARY}/system/person#Administrator"]
    visitor, other = opened(lms, ana, activity), factories.course("Another")
    paths = ("/courses/new/", "/lti/platforms/", other.get_absolute_url(), "/benches/new/")
    assert [visitor.get(path).status_code for path in paths] == [403, 403, 404, 200]


def test_another_platforms_ids_are_not_this_ones(lms, aula, teacher, activity, course, instructor):
    with Lms() as other:
        other.register("http://testserver")
        platform_for(other)
        twin = other.add_course("Twin", id=aula.id)
        visitor = Visitor(other)
        page = visitor.launch(twin.add_person("Eva", "Sanz", sub=teacher.sub, roles=[INSTRUCTOR]))
        assert visitor.user != instructor
        visitor.submit(page, source=f"use-{course.pk}", name="Twin", time_zone="UTC")
        assert visitor.get(course.get_absolute_url()).status_code == 404


def test_an_lms_that_is_registered_anew_keeps_its_people_and_can_take_its_course(
    lms, platform, teacher, connected, course, instructor
):
    platform.enabled, lms.client_id = False, "second"
    platform.save()
    second = platform_for(lms)
    visitor = opened(lms, teacher, None)
    visitor.submit(visitor.page, source=f"use-{course.pk}", name="-", time_zone="UTC")
    assert visitor.user == instructor
    assert Course.objects.get().in_lms.platform == second


def test_an_instructor_can_undo_a_students_wrong_match(
    lms, ana, activity, course, student, instructor, as_user
):
    visitor = opened(lms, ana, activity)
    staff = as_user(instructor)
    own, theirs = (course.memberships.get(user=user).pk for user in (instructor, student))
    assert staff.post(f"/lti/members/{own}/disconnect/").status_code == 404
    staff.post(f"/lti/members/{theirs}/disconnect/")
    assert [identity.user for identity in Identity.objects.all()] == [instructor]
    assert visitor.user is None
    assert is_asked_for_a_password(opened(lms, ana, activity))


def test_the_lms_s_language_is_taken_until_one_is_chosen(lms, ana, activity):
    def language(locale):
        presentation = {f"{LTI}launch_presentation": {"locale": locale}}
        return visitor.launch(ana, activity, claims=presentation)["Content-Language"]

    visitor = Visitor(lms)
    assert language("pt_br") == "pt"
    visitor.post("/i18n/setlang/", {"language": "fr"})
    assert language("pt_br") == "fr"


def test_an_lms_that_is_installed_anew_gives_its_old_ids_to_other_people(
    lms, platform, teacher, connected, instructor
):
    lms.client_id = "second"
    platform_for(lms)
    teacher.given_name, teacher.email = "Zoe", "zoe@example.edu"
    assert opened(lms, teacher, None).user.email == "zoe@example.edu"


def test_a_name_and_an_id_do_not_open_an_account_that_is_in_use(lms, aula, activity, course):
    listed = from_a_roster(course, student_id="0071")
    listed.set_password(factories.PASSWORD)
    listed.save()
    assert is_asked_for_a_password(
        opened(lms, aula.add_person("Ana", "Paz", lis_person_sourcedid="0071"), activity)
    )


def test_an_assistant_whom_moodle_launches_as_an_instructor_stays_one(
    lms, ana, activity, platform, course
):
    assistant, ana.roles = factories.member(course, "aldo", Role.ASSISTANT).user, [INSTRUCTOR]
    platform.identities.create(subject=ana.sub, user=assistant)
    assert role_of(opened(lms, ana, activity), course) == Role.ASSISTANT


def test_an_old_launch_does_not_bring_back_one_who_was_removed(lms, ana, activity, course):
    ana.roles = [INSTRUCTOR]
    visitor = opened(lms, ana, activity)
    course.memberships.filter(user=visitor.user).delete()
    visitor.get(visitor.page.redirect_chain[0][0], follow=True)
    assert not visitor.user.memberships.exists()


def test_two_first_launches_at_once_make_one_account(lms, ana, activity):
    tabs = [Visitor(lms), Visitor(lms)]
    for tab in tabs:
        tab.post("/lti/launch/", tab.token(ana, activity))
    arrivals = [Arrival(launch) for launch in Launch.objects.all()]
    assert [arrival.match for arrival in arrivals] == [None, None]
    assert len({arrival.admit() for arrival in arrivals}) == 1


def test_a_teacher_from_an_lms_cannot_set_the_password_of_a_strangers_account(
    lms, ana, activity, course
):
    ana.roles = [INSTRUCTOR]
    teacher, unused = opened(lms, ana, activity).user, from_a_roster(course, "Eva Sanz")
    stranger = from_a_roster(course, "Luis Gil", username="luis")
    Visitor(lms).force_login(stranger)
    assert list(access.resettable_users(teacher)) == [unused]


MOODLE = {f"{LTI}tool_platform": {"product_family_code": "moodle"}}


@pytest.mark.parametrize(("listed_as", "role"), [(INSTRUCTOR, "instructor"), (LEARNER, "student")])
def test_moodles_switch_of_role_is_told_from_a_demotion(
    lms, ana, activity, course, listed_as, role
):
    ana.roles = [INSTRUCTOR]
    opened(lms, ana, activity)
    ana.roles = [listed_as]
    visitor = opened(lms, ana, activity, claims=MOODLE | {f"{LTI}roles": [LEARNER]})
    assert role_of(visitor, course) == role
    assert "Open the forms" in visitor.page.text


def test_a_launchs_login_ends_with_the_browser(lms, ana, activity):
    assert opened(lms, ana, activity).cookies["sessionid"]["max-age"] == ""


@pytest.mark.parametrize(("site", "is_shown"), [(None, True), ("https://x.example", False)])
def test_a_whole_window_leads_back_to_the_lms_alone(lms, ana, activity, site, is_shown):
    address = f"{site or lms.url}/course/7"
    page = opened(
        lms, ana, activity, claims={f"{LTI}launch_presentation": {"return_url": address}}
    ).page
    assert (f'href="{address}"' in page.text) == is_shown
