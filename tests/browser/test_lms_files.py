"""The previews of a ZIP and of an export."""

import pytest
from playwright.sync_api import expect

from labs.grades import reviewing
from tests import factories
from tests.browser.test_every_page import LAYOUTS, Inspector
from tests.labs.documents.word_files import zipped
from tests.labs.lms.files.shapes import of, worksheet

LONG_USERNAME = "jose.garcia.lopez2@alumnos.example.edu"


def upload(page, address, name, content):
    page.goto(address)
    page.set_input_files("[name=file]", {"name": name, "mimeType": "text/plain", "buffer": content})
    press(page, "main .primary")


def press(page, selector):
    with page.expect_navigation():
        page.locator(selector).first.click()


@pytest.fixture
def assignment(server):
    course = factories.course()
    factories.member(course, "irene", "instructor")
    for username in ("jgarcia1", LONG_USERNAME):
        factories.member(course, username, name="José García")
    return factories.assignment(course)


@pytest.mark.parametrize(("width", "language"), LAYOUTS)
def test_a_zip_is_settled_in_two_visits(server, visit, assignment, width, language):
    factories.member(assignment.course, "esanz", name="Eva Sanz")
    page = visit(server, "irene", width=width, locale=language)
    inspector = Inspector(page, server)
    members = {
        "José García_5_assignsubmission_file/lab.csv": factories.pipe_sheet(),
        "esanz/borrador.csv": factories.pipe_sheet(f=0.05),
        "esanz/final.csv": factories.pipe_sheet(),
    }
    upload(page, f"/assignments/{assignment.pk}/archive/", "a.zip", zipped(members))
    inspector.inspect()
    hand_in, typed = "main .note .primary", page.locator("[name='0'][list]")
    page.check("[type=radio][value=jgarcia1]")
    typed.fill(LONG_USERNAME)
    press(page, hand_in)
    expect(page.locator("[type=radio][value=jgarcia1]")).to_be_checked()
    expect(typed).to_have_value(LONG_USERNAME)
    assert width < 1280 or typed.evaluate("box => box.scrollWidth <= box.clientWidth")
    inspector.inspect()
    typed.clear()
    press(page, hand_in)
    inspector.inspect()
    press(page, ".warning a[href*=archive]")
    expect(typed).to_have_value("jgarcia1")
    page.check("[name=take][value='2']")
    inspector.inspect()
    press(page, hand_in)
    sheets = assignment.submissions.values_list("authors__username", "upload__name")
    assert sorted(sheets) == [("esanz", "final.csv"), ("jgarcia1", "lab.csv")]
    assert inspector.faults == []


@pytest.mark.parametrize(("width", "language"), LAYOUTS)
def test_the_preview_of_an_export(server, visit, assignment, width, language):
    members = assignment.course.memberships
    instructor = members.get(role="instructor").user
    for student in members.filter(role="student"):
        sheet = factories.graded(assignment, student.user, factories.pipe_sheet())
        reviewing.review(instructor, sheet, 0.625, "Bien")
        reviewing.release(instructor, sheet, released=True)
    page = visit(server, "irene", width=width, locale=language)
    inspector = Inspector(page, server)
    content = worksheet(of("jgarcia1"), of("nadie"), separator=";")
    upload(page, f"/assignments/{assignment.pk}/export/", "grades.csv", content)
    expect(page.locator("#filled")).to_contain_text("92.50")
    expect(page.locator("#left-alone, #without-a-row")).to_have_count(2)
    inspector.inspect()
    assert inspector.faults == []
