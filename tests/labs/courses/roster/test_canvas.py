import pytest

from labs.accounts.models import User
from labs.courses import roster
from labs.courses.roster import Choices, Use
from tests import factories
from tests.labs.courses.roster.lists import DIGEST, enrol, gradebook, students, table

NO_SIS_ID = ("Student", "ID", "SIS Login ID", "Section")
NO_SIS = ("Student", "ID", "Section")
IDS = ("user__username", "student_id", "canvas_id")


@pytest.mark.parametrize(
    ("headers", "row", "expected"),
    [
        (NO_SIS_ID, "Paz, Ana|101|apaz|A", ("apaz", "", "101")),
        (NO_SIS, "Paz, Ana|101|A", ("canvas-101", "", "101")),
        (("Student", "ID", "SIS User ID", "Section"), "Paz, Ana|101|007|A", ("007", "007", "101")),
        (
            ("LastName", "FirstName", "ID", "SIS User ID", "SIS Login ID", "Section"),
            "Paz|Ana|101|007|apaz|A",
            ("apaz", "007", "101"),
        ),
        (("LastName", "FirstName", "ID", "Section"), "Paz|Ana|101|A", ("canvas-101", "", "101")),
    ],
)
def test_id_is_the_canvas_id_in_any_gradebook(course, headers, row, expected):
    for _ in range(2):
        enrol(course, gradebook(row.split("|"), headers=headers))
    assert students(course, *IDS, "user__first_name", "user__last_name") == [
        (*expected, "Ana", "Paz")
    ]


def test_a_student_known_only_by_canvas_id_has_one_account_for_two_courses(course):
    for own in (course, factories.course("Another")):
        enrol(own, gradebook(("Paz, Ana", "101", "A"), headers=NO_SIS))
    assert User.objects.get().memberships.count() == 2


@pytest.mark.parametrize(
    "content",
    [
        b'name,canvas_user_id,user_id,login_id,sections,group_name\n"Paz, Ana",101,007,a@uni.edu,A,',
        b"Student Name,Student ID,Student SIS ID,Email,Section Name\nAna Paz,101,007,a@uni.edu,A",
    ],
)
def test_its_list_of_groups_and_its_roster_report_tell_the_ids_apart(course, content):
    enrol(course, content)
    assert students(course, *IDS, "section") == [("a@uni.edu", "007", "101", "A")]


def test_a_registrars_id_under_the_same_headers_is_the_student_id(course):
    enrol(course, table((*NO_SIS, "Lab 1 (20)"), ("Paz, Ana", "007", "A")))
    assert students(course, *IDS) == [("007", "007", "")]


@pytest.mark.parametrize("headers", [NO_SIS_ID, NO_SIS])
@pytest.mark.parametrize(
    ("points", "policy"), [("    Puntos posibles", "Publicación manual"), ("配点", "手動投稿")]
)
def test_the_lines_about_assignments_are_nobody_in_any_language(course, headers, points, policy):
    row = ("Paz, Ana", "101", "apaz", "A")[: len(headers)]
    plan = enrol(course, gradebook(row, headers=headers, points=points, policy=policy))
    assert [own.entry.canvas_id for own in plan.rows] == ["101"]


@pytest.mark.parametrize(
    ("name", "login"),
    [("Student, Test", DIGEST), ("Testcursist", DIGEST), ("prueba, Estudiante de", "")],
)
def test_the_test_student_is_left_out_with_a_note(course, name, login):
    content = gradebook(("Test, Ana", "101", "", "atest", "A"), (name, "199", "", login, "A and B"))
    plan = enrol(course, content)
    assert students(course, "user__username") == ["atest"]
    assert plan.rows[1].notes == ["Canvas's test student, which is not a person."]
    assert [group.name for group in plan.groups] == ["A"]


def test_where_every_login_is_a_digest_the_class_is_still_enrolled(course):
    names = ("Paz, Ana", "Ríos, Beto", "Student, Test")
    rows = ((name, n + 1, "", f"{n}{DIGEST[1:]}", "A") for n, name in enumerate(names))
    enrol(course, gradebook(*rows))
    assert students(course, "user__last_name") == ["Paz", "Ríos"]


def test_a_test_student_that_was_enrolled_earlier_is_pointed_out(course):
    factories.member(course, DIGEST, canvas_id="199")
    [row] = enrol(course, gradebook(("Student, Test", "199", "", DIGEST, "A"))).rows
    assert "You can remove it" in row.notes[0]


@pytest.mark.parametrize(
    ("cell", "sections"),
    [
        ("LEC 01 and PRA 03", ["LEC 01", "PRA 03"]),
        ("LEC 01, PRA 03, and TUT 02", ["LEC 01", "PRA 03", "TUT 02"]),
        ("Fluidos mañana y Fluidos tarde", ["Fluidos mañana", "Fluidos tarde"]),
        ("Lab 1, Lab 2 e Turma B", ["Lab 1", "Lab 2", "Turma B"]),
        ("TD 1 et TP 4", ["TD 1", "TP 4"]),
        ("Hidráulica y Canales A", ["Hidráulica y Canales A"]),
        ("Agua y Suelo A and Agua y Suelo B", ["Agua y Suelo A", "Agua y Suelo B"]),
        ("Fluids 2, Fall", ["Fluids 2, Fall"]),
    ],
)
def test_joined_sections_are_asked_about_one_by_one_and_stored_whole(course, cell, sections):
    plan = enrol(course, gradebook(("Paz, Ana", "101", "", "apaz", cell)))
    assert [group.name for group in plan.groups] == sections
    assert students(course, "section", "group") == [(cell, None)]


def test_a_long_section_is_kept_and_may_be_the_lab_group(course):
    theory, lab = (f"{'Mecánica de Fluidos ' * 4}{kind}" for kind in ("Teoría A", "Práctica 3"))
    content = gradebook(("Paz, Ana", "101", "", "apaz", f"{theory} and {lab}"))
    enrol(course, content)
    assert students(course, "section") == [f"{theory} and {lab}"]
    enrol(course, content, sections={lab: Use.LAB_GROUP})
    assert students(course, "section", "group__name") == [(theory, lab)]


@pytest.mark.parametrize(
    ("username", "content", "student_id"),
    [
        ("apaz", gradebook(("Paz, Ana", "101", "007", "apaz", "A")), "007"),
        ("apaz", gradebook(("Paz, Ana", "101", "apaz", "A"), headers=NO_SIS_ID), ""),
        ("101", gradebook(("Paz, Ana", "101", "A"), headers=NO_SIS), ""),
        ("101", gradebook(("Paz, Ana", "101", "007", "apaz", "A")), "007"),
    ],
)
def test_a_canvas_id_stored_as_the_student_id_is_mended(course, username, content, student_id):
    factories.member(course, username, name="Ana Paz", student_id="101")
    [row] = enrol(course, content).rows
    assert students(course, *IDS) == [(username, student_id, "101")]
    assert "This mends it" in row.notes[0]


def test_a_student_id_that_is_anothers_canvas_id_stays(course):
    factories.member(course, "beto", name="Beto Ríos", student_id="101")
    enrol(course, gradebook(("Paz, Ana", "101", "apaz", "A"), headers=NO_SIS_ID))
    assert students(course, *IDS) == [("beto", "101", ""), ("apaz", "", "101")]


def test_a_misfiled_number_goes_to_its_owner_only_as_its_holder_is_mended(course):
    factories.member(course, "apaz", name="Ana Paz", student_id="101")
    content = gradebook(
        ("Ríos, Beto", "55", "101", "brios", "A"), ("Paz, Ana", "101", "", "apaz", "A")
    )
    assert roster.plan(course, content, Choices(leave_out=[5])).errors == [
        "A4: Ana Paz already has the student ID “101”."
    ]
    enrol(course, content)
    assert students(course, *IDS) == [("apaz", "", "101"), ("brios", "101", "55")]
