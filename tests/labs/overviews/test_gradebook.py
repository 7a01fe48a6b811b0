import csv
import io
import zipfile

import openpyxl
import pypdf
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labs.grades import comments, reviewing
from labs.grades.usual_criteria import give_usual_criteria
from labs.overviews.gradebook import Gradebook
from tests import factories

FORMULA = '=HYPERLINK("http://localhost")'


@pytest.fixture
def fetch(api, course, assignment, instructor):
    ana = factories.member(
        course, "ana", name="Ana Núñez", student_id="000123", canvas_id="77", section="B"
    ).user
    factories.member(course, "beto", name=f"Beto {FORMULA}", student_id="000124")
    reviewing.review(
        instructor, factories.graded(assignment, ana, factories.pipe_sheet()), 0.625, FORMULA
    )
    return lambda query: (
        api(instructor)
        .get(f"/api/v1/assignments/{assignment.pk}/gradebook/?{query}", HTTP_ACCEPT="text/csv")
        .getvalue()
    )


def rows(content):
    return list(csv.reader(io.StringIO(content.decode())))


def test_the_canvas_layout(fetch):
    assert rows(fetch("layout=canvas")) == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "lab-1"],
        ["Points Possible", "", "", "", "", "20"],
        [f"'{FORMULA}, Beto", "", "000124", "beto", "", ""],
        ["Núñez, Ana", "77", "000123", "ana", "B", "18.5"],
    ]


def test_the_moodle_layout_has_a_number_or_a_blank_in_any_language(fetch, settings):
    settings.LANGUAGE_CODE = "es"
    assert rows(fetch("layout=moodle")) == [
        ["ID number", "Email address", "Grade", "Feedback"],
        ["000124", "beto@example.edu", "", ""],
        ["000123", "ana@example.edu", "18.5", f"&#61;{FORMULA[1:]}"],
    ]


def test_a_layout_is_scaled_to_a_maximum_that_it_states_and_can_leave_out_blanks(fetch):
    asked = "maximum=100&leave_out_blanks=true"
    header, ana = rows(fetch(f"layout=moodle&{asked}"))
    assert (header[2], ana[1:3]) == ("Grade / 100", ["ana@example.edu", "92.5"])
    assert [row[-1] for row in rows(fetch(f"layout=canvas&{asked}"))] == ["lab-1", "100.0", "92.5"]


@pytest.mark.parametrize("maximum", ["0", "-5", "nan", "inf", "veinte"])
def test_a_maximum_must_be_a_positive_number(as_user, assignment, instructor, maximum):
    client = as_user(instructor)
    for address in (f"/assignments/{assignment.pk}", f"/courses/{assignment.course_id}"):
        page = client.get(f"{address}/gradebook/", {"layout": "moodle", "maximum": maximum})
        assert list(page.context["layouts"].errors) == ["maximum"]
        reply = client.get(f"/api/v1{address}/gradebook/", {"maximum": maximum})
        assert (reply.status_code, list(reply.json())) == (400, ["maximum"])


@pytest.mark.parametrize("root", ["", "/api/v1"])
def test_a_course_has_no_blank_in_a_file_for_each_assignment(
    as_user, course, instructor, student, classmate, root
):
    factories.member(course, "carla")
    for slug, author, f in (("lab-1", student, 0.026), ("lab-2", classmate, 0.5)):
        factories.graded(factories.assignment(course, slug), author, factories.pipe_sheet(f))
    address = f"{root}/courses/{course.pk}/gradebook/?layout=moodle&maximum=10&leave_out_blanks=on"
    client = as_user(instructor)

    assert [row[2::2] for row in rows(client.get(address).getvalue())] == [
        ["Grade / 10 (lab-1)", "Grade / 10 (lab-2)"],
        ["10.0", ""],
        ["", "2.5"],
    ]
    archive = zipfile.ZipFile(io.BytesIO(client.get(f"{address}&file=zip").getvalue()))
    assert {name: rows(archive.read(name))[1:] for name in archive.namelist()} == {
        "lab-1-moodle.csv": [["", "ana@example.edu", "10.0", ""]],
        "lab-2-moodle.csv": [["", "beto@example.edu", "2.5", ""]],
    }


def test_the_workbook_keeps_text_as_text(fetch):
    tab = openpyxl.load_workbook(io.BytesIO(fetch("file=xlsx"))).active
    assert {cell.data_type for row in tab for cell in row} == {"s", "n"}
    assert (tab["A2"].value, tab["D3"].value, tab["H3"].value) == (FORMULA, "000123", 18.5)


def test_users_text_stays_text_in_pages_charts_pdfs_and_headers(as_user, course, instructor):
    markup = '<img src="x"><b>&amp;</script>'
    student = factories.member(course, "mallory", name=f"{markup} Łukasz").user
    assignment = factories.assignment(course, title=markup, instructions=markup)
    table = "path;element;Q (L/s);h1 (cm);h2 (cm)\n3;pipe {0};0.709;80.4;69.2\n\npath;fitting;Q (L/s);h1 (cm);h2 (cm)\n5;gate valve {0};0.714;23.1;4.1"
    sheet = factories.graded(
        assignment, student, table.format("<img src=x>").encode(), conclusions=markup
    )
    sheet.upload.name = 'a"\r\nSet-Cookie: x=1.csv'
    sheet.upload.save()
    reviewing.review(instructor, sheet, 1, markup)
    client, own = as_user(instructor), sheet.get_absolute_url()
    for route in (
        "/",
        own,
        f"{own}rows/1/0/",
        f"/courses/{course.pk}/people/",
        *(
            f"/assignments/{assignment.pk}/{page}"
            for page in ("", "class/", "?preview", "extensions/")
        ),
    ):
        page = client.get(route)
        assert page.status_code == 200
        # In a chart's JSON, \u003C would reach Plotly as markup.
        assert '<img src="x"' not in page.text
        assert "\\u003Cimg" not in page.text
    assert "\n" not in client.get(f"{own}file/")["Content-Disposition"]
    text = " ".join(
        page.extract_text()
        for page in pypdf.PdfReader(io.BytesIO(client.get(f"{own}pdf/").getvalue())).pages
    )
    assert text.count(markup) >= 4
    assert "Łukasz" in text
    assert "Moody diagram" in text


def test_feedback_has_the_levels_and_comments_at_no_query_per_student(
    course, assignment, instructor, django_assert_num_queries
):
    give_usual_criteria(instructor, assignment)
    comment = comments.add(instructor, assignment, "=No units", -3)
    best = [own.levels.last().pk for own in assignment.criteria.all()]

    def mark(name, single, text, levels):
        author = factories.member(course, name).user
        sheet = factories.graded(assignment, author, factories.pipe_sheet())
        reviewing.review(instructor, sheet, single, text, levels=levels, comments=[comment.pk])

    def feedback():
        download = Gradebook(course, [assignment]).download("grades", "moodle")
        return [row[3].split("<br>") for row in rows(download.getvalue())[1:]]

    mark("ana", None, "Good work", best)
    with CaptureQueriesContext(connection) as for_one:
        feedback()
    mark("beto", 0.5, "", [])
    with django_assert_num_queries(len(for_one)):
        anas, betos = feedback()
    assert anas[:2] == ["Good work", "Data and graphs: Excellent (5 / 5)"]
    assert anas[5:] == ["=No units (−3)", "Written work: 17 / 20"]
    assert betos == ["&#61;No units (−3)", "Written work: 7 / 20"]
