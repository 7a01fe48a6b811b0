import pytest

from labs.lms.files.grade_file import Identity
from labs.lms.files.matching import match
from tests import factories

ANAS_EMAIL = Identity(emails=("Ana@Example.edu",))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([ANAS_EMAIL, Identity(canvas_id="77")], ["ana", "beto"]),
        ([Identity(student_ids=("000123",)), Identity(usernames=("BETO",))], ["ana", "beto"]),
        ([Identity(usernames=("000123",), canvas_id="5")], ["ana"]),
        ([Identity(student_ids=("123", "")), Identity(canvas_id="000123")], ["unknown"] * 2),
        ([Identity(usernames=("beto",), canvas_id="78")], ["unknown"]),
        ([Identity(usernames=("ana",)), ANAS_EMAIL], ["unknown", "ana"]),
        ([Identity(emails=("ana@example.edu",), usernames=("beto",))], ["ana"]),
        ([Identity(emails=("beto@example.edu",), student_ids=("000123",))], ["ambiguous"]),
        ([ANAS_EMAIL, Identity(student_ids=("000123",))], ["ambiguous"] * 2),
    ],
)
def test_a_row_is_matched_only_where_nothing_says_otherwise(course, rows, expected):
    students = [
        factories.member(course, "ana", student_id="000123"),
        factories.member(course, "beto", canvas_id="77"),
    ]
    found = match(rows, students)
    assert [one if isinstance(one, str) else one.user.username for one in found] == expected


def test_a_former_email_counts_unless_another_student_has_it_now(course):
    ana, beto = (factories.member(course, name) for name in ("ana", "beto"))
    for address in ("ana@uni.edu", "beto@example.edu"):
        ana.user.former_emails.create(address=address)
    rows = [Identity(emails=(email,)) for email in ("Ana@uni.edu", "beto@example.edu")]
    assert match(rows, [ana, beto]) == [ana, beto]
