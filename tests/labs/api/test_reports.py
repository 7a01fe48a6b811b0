"""Reports and photos through the API, and in a collected ZIP."""

import json

import pytest

from labs.api import sheets
from labs.documents import limits, opening
from labs.models import Submission, Upload
from tests import factories
from tests.labs.documents.word_files import zipped
from tests.labs.submissions import reports
from tests.labs.submissions.reports import CONCLUSIONS, file

ROW = {"path": "3", "flow": 0.000709, "h1": 0.804, "h2": 0.692, "f_experimental": 0.026}
TABLES = json.dumps([{"procedure": "friction", "rows": [ROW]}])


@pytest.fixture
def submit(api, assignment, student):
    route = f"/api/v1/assignments/{assignment.pk}/submissions/"
    return lambda query="", **fields: api(student).post(route + query, fields)


@pytest.fixture
def collect(api, assignment, instructor):
    def post(members):
        archive = {"file": file(zipped(members), "a.zip")}
        reply = api(instructor).post(f"/api/v1/assignments/{assignment.pk}/archive/", archive)
        return {item["name"]: item["problem"] for item in reply.json() if item["problem"]}

    return post


def shown(client):
    return client.get(f"/api/v1/submissions/{Submission.objects.get().pk}/").json()


def test_a_report_is_graded_and_gives_the_written_parts_that_are_left_blank(submit, api, student):
    assert submit(file=file(reports.pdf()), recommendations="Las mías.").status_code == 202
    sheet = shown(api(student))
    assert (sheet["report"]["score"], sheet["doubted"]) == (1, True)
    assert (sheet["conclusions"], sheet["recommendations"]) == (CONCLUSIONS, "Las mías.")
    assert [own["kind"] for own in sheet["files"]] == ["report"]


def test_files_beside_tables_are_listed_and_downloaded(submit, api, student):
    photos = [file(reports.photo(), "hoja.png"), file(reports.photo()[:60], "rota.png")]
    submit(tables=TABLES, report_file=file(reports.docx(), "informe.docx"), photos=photos)
    sheet = shown(api(student))
    assert (sheet["report"]["score"], sheet["doubted"]) == (1, False)
    listed = [(own["name"], bool(own["errors"])) for own in sheet["files"]]
    assert listed == [("informe.docx", False), ("hoja.webp", False), ("rota.png", True)]
    report, photo, _ = (api(student).get(own["url"]).getvalue() for own in sheet["files"])
    assert (report, photo[8:12]) == (reports.docx(), b"WEBP")


def test_under_anonymous_marking_no_files_name_tells_staff_its_author(
    submit, api, as_user, assignment, instructor
):
    assignment.anonymous_marking = True
    assignment.save()
    sheet, photo = file(factories.pipe_sheet(), "nunez.csv"), file(reports.photo(), "nunez.png")
    submit(file=sheet, report_file=file(reports.docx(), "nunez.docx"), photos=[photo])
    seen = shown(api(instructor))
    urls = [*(own["url"] for own in seen["files"]), f"/submissions/{seen['id']}/report-file/"]
    names = [as_user(instructor).get(url)["Content-Disposition"] for url in urls]
    assert [seen["code"] in name for name in names] == [True] * 4
    assert "nunez" not in f"{seen} {names}"


@pytest.mark.parametrize(
    ("field", "content", "where", "code"),
    [
        ("report_file", factories.pipe_sheet(), "report_file", "not_a_report"),
        (
            "report_file",
            b"%PDF-1.7" + bytes(limits.LARGEST_REPORT),
            "report_file",
            "report_too_large",
        ),
        ("photos", b"%PDF-1.7", "photos[0]", "not_a_photo"),
    ],
    ids=["no report", "too large", "no photo"],
)
def test_a_file_that_is_plainly_wrong_is_refused_at_once(submit, field, content, where, code):
    [error] = submit(tables=TABLES, **{field: file(content)}).json()["errors"]
    assert (error["where"], error["code"], Upload.objects.count()) == (where, code, 0)


def test_two_reports_or_too_many_photos_are_refused(submit):
    assert "report_file" in submit(file=file(reports.pdf()), report_file=file(reports.pdf())).json()
    photos = [file(reports.photo()) for _ in range(limits.MOST_PHOTOS + 1)]
    assert "photos" in submit(tables=TABLES, photos=photos).json()
    assert not Submission.objects.exists()


def test_a_required_report_is_missed_by_a_dry_run_and_on_handing_in(
    submit, api, assignment, instructor
):
    route = f"/api/v1/assignments/{assignment.pk}/"
    api(instructor).patch(route, {"requires_report": True}, format="json")
    [missed] = submit("?dry_run=1", tables=TABLES).json()["errors"]
    refused = submit(file=file(factories.pipe_sheet(), "a.csv"))
    assert missed["code"] == refused.json()["code"] == "report_required"
    assert (refused.status_code, Upload.objects.count()) == (403, 0)


def test_a_dry_run_reads_a_report_and_stores_nothing(submit):
    read = submit("?dry_run=1", file=file(reports.docx())).json()
    assert read["tables"][0]["rows"] == reports.ROWS[1:]
    assert (read["written_parts"], Upload.objects.count()) == ({"conclusions": CONCLUSIONS}, 0)
    [error] = submit("?dry_run=1", tables=TABLES, report_file=file(reports.DAMAGED)).json()[
        "errors"
    ]
    assert (error["where"], error["code"]) == ("report_file", "damaged_file")


def test_a_dry_run_is_told_to_wait_while_the_process_opens_another_report(submit, monkeypatch):
    meanwhile, open_report = [], opening.open_report

    def with_another_request(content):
        meanwhile.append(submit("?dry_run=1", file=file(content)))
        return open_report(content)

    monkeypatch.setattr(sheets.opening, "open_report", with_another_request)
    assert submit("?dry_run=1", file=file(reports.docx())).status_code == 200
    assert [(own.status_code, own["Retry-After"]) for own in meanwhile] == [(429, "3")]


def test_a_students_files_in_a_zip_are_one_submission_however_often_it_is_sent(
    collect, student, classmate
):
    factories.member(student.memberships.get().course, "carla")
    members = {
        "ana/foto.png": reports.photo(),
        "ana/informe.docx": reports.docx(),
        "ana/tabla.csv": factories.pipe_sheet(f=0.05),
        "beto.docx": reports.docx(),
        "carla.png": reports.photo(),
    }
    for _ in range(2):
        assert collect(members) == {
            "carla.png": "A photo is taken only with its student's sheet or report.",
        }
    fields = ("authors__username", "score", "upload__name", "report_file__name", "photos__name")
    assert sorted(Submission.objects.values_list(*fields)) == [
        ("ana", 0.25, "tabla.csv", "informe.docx", "foto.png"),
        ("beto", 1, "beto.docx", "beto.docx", None),
    ]
    assert set(Submission.objects.values_list("conclusions", flat=True)) == {CONCLUSIONS}


def test_of_two_reports_in_a_zip_neither_is_taken_unasked(collect, student):
    problems = collect({"ana/informe.docx": reports.docx(), "ana/otro.pdf": reports.pdf()})
    assert ["Choose among them" in problem for problem in problems.values()] == [True, True]
    assert not Submission.objects.exists()


def test_a_damaged_report_in_a_zip_harms_no_other(collect, student, classmate):
    collect({"ana.pdf": reports.DAMAGED, "beto.docx": reports.docx()})
    statuses = Submission.objects.values_list("authors__username", "status")
    assert sorted(statuses) == [("ana", "unreadable"), ("beto", "graded")]


def test_staff_are_warned_of_a_missing_report_and_may_still_collect_the_sheet(
    as_user, assignment, student, instructor
):
    assignment.requires_report = True
    assignment.save()
    staff, archive = as_user(instructor), zipped({"ana.csv": factories.pipe_sheet()})
    url = staff.post(f"/assignments/{assignment.pk}/archive/", {"file": file(archive)}).url
    assert "is not in this ZIP" in staff.get(url).text
    staff.post(url, {"0": "ana"})
    assert Submission.objects.get().score == 1
