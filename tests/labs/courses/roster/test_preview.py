from html.parser import HTMLParser

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pytest_django.asserts import assertContains, assertNotContains

from tests.labs.courses.roster.lists import participants, students, table


class Form(HTMLParser):
    """What a browser would send of the page, untouched."""

    def __init__(self, page):
        super().__init__()
        self.values, self.menu = {}, None
        self.feed(page.text)

    def handle_starttag(self, tag, attributes):
        own = dict(attributes)
        if tag == "select":
            self.menu = own["name"]
        elif tag == "option" and ("selected" in own or self.menu not in self.values):
            self.values[self.menu] = [own["value"]]
        elif tag == "input" and (own["type"] != "checkbox" or "checked" in own):
            self.values.setdefault(own["name"], []).append(own.get("value", ""))


@pytest.fixture
def send(as_user, course, instructor):
    """Takes a file, or a preview and what is changed on it."""
    client, route = as_user(instructor), f"/courses/{course.pk}/people/roster/"

    def send(source, changes=None):
        if isinstance(source, bytes):
            return client.post(route, {"file": SimpleUploadedFile("list.csv", source)})
        return client.post(route, Form(source).values | (changes or {}))

    return send


def test_rows_are_left_out_and_settled_in_one_step(course, send):
    preview = send(participants("G1", "G2", "G1, G2"))
    assert send(preview, {"leave_out": "2", "row:4": "G1"}).status_code == 302
    assert students(course, "user__email", "group__name") == [
        ("s3@uni.edu", "G2"),
        ("s4@uni.edu", "G1"),
    ]


def test_another_use_for_a_group_is_shown_before_anybody_is_enrolled(course, send):
    changed = send(send(participants("Alfa")), {"group:Alfa": "section"})
    assertContains(changed, "This is the list with your changes")
    assert students(course, "pk") == []
    send(changed)
    assert students(course, "section", "group") == [("Alfa", None)]


def test_every_answer_outlasts_a_misnamed_column_and_a_faulty_row(course, send):
    cells = ("G1", "G2", "G1, G2", "Alfa", "G2")
    rows = [(f"s{n}@uni.edu", cell, f"00{n}") for n, cell in enumerate(cells, 2)]
    page = send(table(("Email", "Groups", "Clave"), *rows, ("no address", "", "")))
    answers = {"leave_out": "6", "row:4": "G2", "group:Alfa": "section", "column:C": "student_id"}
    page = send(page, answers | {"column:B": "student_id"})
    assertContains(page, "Only one of the columns B, C")
    page = send(send(page, {"column:B": ""}))
    assertContains(page, "1 row has a fault")
    page = send(page, {"leave_out_faulty": ""})
    assertContains(page, "Enrol 4 students")
    send(page)
    assert students(course, "student_id", "group__name", "section") == [
        ("002", "G1", ""),
        ("003", "G2", ""),
        ("004", "G2", ""),
        ("005", None, "Alfa"),
    ]


def test_a_list_with_no_known_header_is_enrolled_from_the_page(course, send):
    page = send(b"Wer;Kennung\nAna;0071")
    assertNotContains(page, "Enrol ")
    send(send(page, {"column:A": "name", "column:B": "student_id"}))
    assert students(course, "user__first_name", "student_id") == [("Ana", "0071")]


def test_a_files_text_stays_text(course, send):
    name = '"><img src=x>'
    page = send(participants(name))
    assertNotContains(page, "<img src=x>")
    send(send(page, {f"group:{name}": "section"}))
    assert students(course, "section") == [name]


def test_answers_that_the_page_does_not_offer_are_passed_over(course, send):
    junk = {"header_row": "x", "column:A": "x", "row:x": "G1", "row:2": "G9", "leave_out": "²"}
    send(send(participants("G1")), junk | {"group:G1": "x"})
    assert students(course, "group__name") == ["G1"]


def test_a_class_of_a_thousand_is_previewed_in_a_few_queries(
    course, send, django_assert_max_num_queries
):
    content = participants(*(f"G{n // 4}, Turma {n // 100}" for n in range(1000)))
    send(send(content), {"leave_out": "1001"})
    with django_assert_max_num_queries(15):
        page = send(content)
    assertContains(page, 'name="leave_out" value="1001"')
    assert (len(students(course, "pk")), course.groups.count()) == (999, 250)


@pytest.mark.parametrize(
    ("content", "is_warned"),
    [
        (participants("G1"), True),
        (table(("Nombre", "Dirección de correo"), ("Ana", "ana@uni.edu")), True),
        (table(("Código", "Correo", "Grupo"), ("0071", "eva@uni.edu", "G1")), False),
    ],
)
def test_a_list_from_moodle_is_said_to_have_teachers(send, content, is_warned):
    assert ("has the teachers too" in send(content).text) == is_warned
