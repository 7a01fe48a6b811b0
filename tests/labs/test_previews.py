import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pytest_django.asserts import assertContains

from labs import drafts
from labs.models import Submission
from labs.teams import Team
from tests import samples

SHEET = b"path;Q (L/s);arriba;h2 (mm);nota\n3;0,709;8o,4;69,2;ok"


def test_the_student_corrects_a_meaning_a_unit_and_a_cell_before_it_counts(
    as_user, assignment, student
):
    client = as_user(student)
    preview = client.post(
        f"/assignments/{assignment.pk}/upload/", {"file": SimpleUploadedFile("a.csv", SHEET)}
    )["Location"]
    assertContains(client.get(preview), "The column “nota” was not used.")
    client.post(
        preview, {"t0-c2-key": "h1", "t0-c2-unit": "cm", "t0-c3-unit": "cm", "t0-r0-c2": "80,4"}
    )
    sheet = Submission.objects.get()
    assert samples.rows(sheet.grade.report)[0].computed["head_difference"] == pytest.approx(0.112)
    assert "cell_corrected" in samples.codes(sheet.grade.report)
    assert bytes(sheet.upload.content) == SHEET


def test_the_apis_dry_run_says_how_a_sheet_is_read_and_stores_nothing(api, assignment, student):
    route = f"/api/v1/assignments/{assignment.pk}/submissions/?dry_run=true"
    reply = api(student).post(route, {"file": SimpleUploadedFile("a.csv", SHEET)}).json()
    assert [column["key"] for column in reply["tables"][0]["columns"]] == [
        "path",
        "flow",
        "",
        "h2",
        "",
    ]
    assert reply["errors"]
    assert [w["where"] for w in reply["warnings"] if w["code"] == "column_ignored"] == ["C1", "E1"]
    assert not assignment.uploads.exists()


def test_a_double_click_is_one_sheet_and_a_changed_cell_another(as_user, assignment, student):
    fields = {
        "friction-1-flow": "0.709",
        "friction-1-h1": "80.4",
        "friction-1-h2": "69.2",
        "token": "t",
    }
    for h2 in ("69.2", "69.2", "69.3"):
        as_user(student).post(f"/assignments/{assignment.pk}/form/", fields | {"friction-1-h2": h2})
    assert Submission.objects.count() == 2


def test_without_scripts_a_stale_form_is_shown_again_and_not_handed_in(
    as_user, course, assignment, student
):
    client, route = as_user(student), f"/assignments/{assignment.pk}/form/"
    base, team = client.get(route).context["base"], Team(assignment, course.memberships.get())
    drafts.save(team, {"friction-1-h1": "80.9", "conclusions": "From the other tab"}, {})
    page = client.post(
        route,
        {
            "base": base,
            "friction-1-flow": "0.709",
            "friction-1-h1": "80.4",
            "friction-1-h2": "69.2",
            "conclusions": "",
        },
    )
    for text in ("ana wrote “80.9”", 'value="80.4"', "From the other tab"):
        assertContains(page, text)
    assert not Submission.objects.exists()
    assert drafts.texts_of(team)["friction-1-h1"] == "80.9"
