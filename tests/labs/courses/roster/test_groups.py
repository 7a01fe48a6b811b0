import pytest

from labs.courses import roster
from labs.courses.roster import Use
from tests import factories
from tests.labs.courses.roster.lists import enrol, participants, students, table


def proposed(course, *cells):
    return {g.name: g.use for g in roster.plan(course, participants(*cells)).groups}


def test_a_student_also_in_a_section_shares_their_lab_group(course):
    enrol(course, participants("Mesa A-1", "Mesa A-1, Sección B", ""))
    assert students(course, "group__name", "section") == [
        ("Mesa A-1", ""),
        ("Mesa A-1", "Sección B"),
        (None, ""),
    ]


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (["Lunes, 8:00", "Lunes, 10:00"], {"Lunes, 8:00", "Lunes, 10:00"}),
        (["Paz, Ríos y Soto, Turma A", "Turma A"], {"Paz, Ríos y Soto", "Turma A"}),
        (["Alfa, Norte", "Beta, Norte", "Alfa, Sur"], {"Alfa", "Beta", "Norte", "Sur"}),
        (["Sección B, Mesa 1"], {"Sección B", "Mesa 1"}),
        (["Grupo 1,5"], {"Grupo 1,5"}),
    ],
)
def test_a_comma_parts_groups_unless_the_file_shows_it_to_be_in_a_name(course, cells, names):
    assert set(proposed(course, *cells)) == names


@pytest.mark.parametrize(
    ("cells", "sections"),
    [
        (["Grupo 1, Turma B", "Sección B grupo 2"], {"Turma B"}),
        (["Alfa, Lunes", "Beta, Lunes", "Alfa, Lunes"], {"Lunes"}),
        (["Grupo A"] * 30 + ["Grupo B"] * 5, {"Grupo A"}),
        (["G1", "G1", "G1", "G2", "G3", "G1, G2, G3"], set()),
    ],
)
def test_a_section_is_proposed_by_its_name_its_size_or_the_groups_inside_it(
    course, cells, sections
):
    assert {name for name, use in proposed(course, *cells).items() if use == "section"} == sections


def test_what_was_chosen_for_one_list_is_proposed_for_the_next(course):
    uses = {"Alfa": Use.SECTION, "Turma 1": Use.LAB_GROUP}
    enrol(course, participants("Alfa", "Turma 1"), groups=uses)
    assert proposed(course, "Alfa", "Turma 1") == uses


def test_two_lab_groups_are_reported_and_neither_is_guessed(course):
    content = participants("G1", "G2", "G1, G2")
    plan = enrol(course, content)
    assert students(course, "group__name") == ["G1", "G2", None]
    assert "In several lab groups: G1; G2." in plan.rows[2].notes[0]
    enrol(course, content, lab_groups={4: "G2"})
    enrol(course, content)
    assert students(course, "group__name") == ["G1", "G2", "G2"]


def test_a_group_that_is_neither_is_not_kept_and_its_members_leave_it(course):
    content = participants("Becarios", "Becarios, G1", "G1")
    enrol(course, content)
    enrol(course, content, groups={"Becarios": Use.NEITHER})
    assert students(course, "group__name", "section") == [(None, ""), ("G1", ""), ("G1", "")]


@pytest.mark.parametrize(("cell", "group"), [("G1, Turma B", "G1"), ("Turma A, Turma B", None)])
def test_a_group_once_made_of_a_whole_cell_is_left(course, cell, group):
    factories.member(course, "s2@uni.edu", group=course.groups.create(name=cell))
    enrol(course, participants(cell))
    assert students(course, "group__name") == [group]


def test_a_column_of_one_group_each_keeps_its_commas_and_its_names_apart_from_sections(course):
    rows = [("a@uni.edu", "1", "1"), ("b@uni.edu", "1", "Mesa 2, Sección B")]
    enrol(course, table(("Email", "Sección", "Grupo"), *rows))
    assert students(course, "user__email", "section", "group__name") == rows


def test_long_names_that_begin_alike_are_two_groups(course):
    names = [f"{'Laboratorio de hidráulica ' * 3}{number}" for number in (1, 2)]
    enrol(course, participants(*names))
    assert students(course, "group__name") == names
    assert "at most 255" in roster.plan(course, participants("x" * 256)).errors[0]
