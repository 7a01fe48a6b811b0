"""The page and the API."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from labs.grades import reviewing
from labs.lms.files.filling import LARGEST_GRADE_FILE
from tests.labs.lms.files.shapes import gradebook, of, read, worksheet, written


@pytest.fixture
def post(as_user, instructor, assignment):
    def post(content=None, root="", **fields):
        if content is not None:
            fields["file"] = SimpleUploadedFile("grades.csv", content)
        return as_user(instructor).post(f"{root}/assignments/{assignment.pk}/export/", fields)

    return post


def download(post, page, **fields):
    return post(
        kept=page.context["form"].kept_file, download=page.context["filling"].digest, **fields
    )


def test_the_page_shows_the_changes_and_then_gives_that_file(post, give, instructor):
    sheet = give("ana", "<b>Bien</b>")
    give("beto", name="Beto Rojas")
    page = post(worksheet(of("ana", Grade="70.00"), of("nadie")))
    for text in ("70.00 → <b>92.50</b>", "&lt;b&gt;Bien", "No student here has", "Rojas, Beto"):
        assert text in page.text
    assert [row["Grade"] for row in read(download(post, page).getvalue())] == ["92.50"]

    reviewing.review(instructor, sheet, 0.625, "Another comment")
    assert "would differ from the preview" in download(post, page).text


def test_the_page_keeps_the_file_while_a_column_is_chosen(post, give):
    give("ana", released=False)
    assignments = (("Quiz (500)", "10.00"), ("Práctica (501)", "20.00"))
    page = post(gradebook(("101", "", "ana", "", ""), assignments=assignments))
    assert "Choose which" in page.text
    chosen = {"column": "501", "unreleased": "on"}
    page = post(kept=page.context["form"].kept_file, **chosen)
    assert '<option value="501" selected>' in page.text
    assert read(download(post, page, **chosen).getvalue())[-1]["Práctica (501)"] == "18.50"


def test_the_api_has_a_dry_run(post, give):
    ana, beto = (give(name, "Bien").submitted_by_id for name in ("ana", "beto"))
    content = worksheet(of("ana", Grade="70.00"), of("nadie"))
    reply = post(content, "/api/v1", dry_run=True).json()
    assert (reply["lms"], reply["maximum"], reply["without_a_row"]) == ("moodle", 100, [beto])
    assert [list(row.values()) for row in reply["rows"]] == [
        [2, "Some One", ana, "filled", "70.00", "92.50", "", "Bien"],
        [3, "Some One", None, "unknown", "", "", "", ""],
    ]
    assert read(post(content, "/api/v1").getvalue())[0]["Grade"] == "92.50"


WRONG = {
    "not a CSV": b"PK\x03\x04\x14\x00",
    "lists no students": worksheet(),
    "neither": written([["First name", "Email address", "Lab (Real)"], ["Ana", "a@b.edu", "-"]]),
    "Row 3 does not": worksheet(of("ana")) + b"Participant 11,Beto\n",
    "Row 2 does not": b'Identifier,Full name\nParticipant 1,"Ana',
    "no assignment of Canvas": gradebook(("1", "", "ana", ""), assignments=[("lab-1", "20")]),
    "too large": b"a" * (LARGEST_GRADE_FILE + 1),
    "more than 10000 rows": b"a,b\n" * 10_001,
}


@pytest.mark.parametrize("message", WRONG)
def test_a_wrong_file_is_refused_with_its_cause(post, message):
    assert message in post(WRONG[message]).text
    reply = post(WRONG[message], "/api/v1")
    assert (reply.status_code, message in reply.text) == (400, True)


def test_the_page_asks_for_a_file(post):
    assert "Choose the file" in post().text
    assert "Choose the file" in post(kept="altered").text


def test_the_page_says_that_mapping_feedback_erases_moodles(as_user, instructor, assignment):
    page = as_user(instructor).get(f"/assignments/{assignment.pk}/export/")
    assert "Map “Feedback” only to replace" in page.text
