import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.labs.courses.roster.lists import participants, students, table


@pytest.fixture
def send(api, course, instructor):
    def send(content, **fields):
        parts = {k: json.dumps(v) if isinstance(v, dict) else v for k, v in fields.items()}
        file = {"file": SimpleUploadedFile("list.csv", content)}
        return api(instructor).post(f"/api/v1/courses/{course.pk}/roster/", file | parts)

    return send


def test_it_takes_the_previews_choices(course, send):
    content = table(
        ("007", "Alfa, G1", "Lab 1"), ("008", "G1, G2", "A"), ("009", "G1", "A"), ("", "G2", "A")
    )
    reply = send(
        content,
        header_row=0,
        columns={"A": "student_id", "B": "groups", "C": "section"},
        groups={"Alfa": "section"},
        sections={"Lab 1": "neither"},
        lab_groups={"2": "G2"},
        leave_out=[3],
        leave_out_faulty=True,
    )
    expected = [("007", "Alfa", "G1"), ("008", "A", "G2")]
    assert [(o["student_id"], o["section"], o["group_name"]) for o in reply.json()] == expected
    assert students(course, "student_id", "section", "group__name") == expected


def test_rows_that_are_not_enrolled_are_listed_only_on_request(send):
    content = b"email\nirene@example.edu\nnew@uni.edu"
    assert [line["outcome"] for line in send(content, dry_run=True).json()] == ["created"]
    staff, _new = send(content, list_left_out=True).json()
    assert (staff["row"], staff["outcome"], len(staff["notes"])) == (2, "left_out", 1)


def test_two_lab_groups_are_reported_without_refusing_the_list(send):
    [line] = send(participants("G1, G2")).json()
    assert (line["group_name"], line["lab_groups"], len(line["notes"])) == ("", ["G1", "G2"], 1)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("columns", {"Z": "unused"}),
        ("columns", {"A": "age"}),
        ("columns", "{"),
        ("groups", "[1]"),
        ("groups", {"G9": "section"}),
        ("sections", {"G1": "section"}),
        ("lab_groups", {"2": "G9"}),
        ("lab_groups", {"two": "G1"}),
        ("leave_out", [1]),
        ("header_row", -1),
    ],
)
def test_a_choice_that_does_not_fit_the_list_is_refused_by_name(course, send, field, value):
    reply = send(participants("G1"), **{field: value})
    assert (reply.status_code, list(reply.json()), students(course, "pk")) == (400, [field], [])
