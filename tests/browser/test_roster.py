"""A Moodle list is settled on a phone."""

from tests import factories
from tests.labs.courses.roster.lists import participants, students


def test_a_list_is_settled_and_enrolled_and_enter_enrols_nobody(server, visit):
    course = factories.course()
    factories.member(course, "irene", "instructor")
    page = visit(server, "irene", width=360)
    page.goto(f"/courses/{course.pk}/people/roster/")
    content = participants("", "Alfa, G1", "G1", "G2", "G1, G2")
    page.set_input_files(
        "[name=file]", {"name": "a.csv", "mimeType": "text/csv", "buffer": content}
    )
    page.get_by_role("button", name="Check the list").click()
    page.get_by_label("Alfa 1 student").select_option(label="Section")
    page.get_by_text("What each column holds").click()
    with page.expect_navigation():
        page.get_by_label("Header row").press("Enter")
    assert students(course, "pk") == []
    page.get_by_label("Lab group: Paz 6, Ana").select_option("G2")
    page.get_by_label("Leave out: Paz 2, Ana").check()
    assert not page.evaluate("document.documentElement.scrollWidth > innerWidth")
    page.get_by_role("button", name="Enrol the rest", exact=True).click()
    page.get_by_text("4 students are enrolled.").wait_for()
    assert students(course, "group__name", "section") == [
        ("G1", "Alfa"),
        ("G1", ""),
        ("G2", ""),
        ("G2", ""),
    ]
