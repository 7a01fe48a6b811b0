import io
import re
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from pytest_django.asserts import assertContains

from labs import access
from labs.accounts import resets
from labs.accounts.models import Invitation, Token, User
from labs.courses import roster
from labs.models import Role
from tests import factories
from tests.services import wait_for

NEW_PASSWORD = {"new_password1": "otra clave larga", "new_password2": "otra clave larga"}
SIGN_UP = {
    "first_name": "Eva",
    "last_name": "Mora",
    "username": "eva",
    "password1": factories.PASSWORD,
    "password2": factories.PASSWORD,
}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "Lista 2026\n\nN°;Código;Apellidos y nombres;Grupo\n1;000123;Núñez Paz, Ana;G1".encode(
                "cp1252"
            ),
            ("000123", "Núñez Paz", "000123", "", "G1"),
        ),
        (
            b"First name,Last name,ID number,Email address\nAna,Paz,007,ana@uni.edu",
            ("ana@uni.edu", "Paz", "007", "", "None"),
        ),
        (
            b'Student,ID,SIS User ID,SIS Login ID,Section\n    Points Possible,,,,\n"Paz, Ana",4412,007,apaz,B',
            ("apaz", "Paz", "007", "4412", "None"),
        ),
        (b"ID\tNombre\tApellidos\n007\tAna\tPaz", ("007", "Paz", "007", "", "None")),
    ],
)
def test_a_roster_as_a_registrar_moodle_or_canvas_gives_it(course, content, expected):
    for _ in range(2):
        plan = roster.plan(course, content)
        assert plan.errors == []
        plan.apply()
    member = course.memberships.get()
    assert (
        member.user.username,
        member.user.last_name,
        member.student_id,
        member.canvas_id,
        str(member.group),
    ) == expected


def test_a_dry_run_changes_nothing_and_every_bad_row_is_listed(api, course, instructor, student):
    def send(content, **options):
        return api(instructor).post(
            f"/api/v1/courses/{course.pk}/roster/",
            {"file": SimpleUploadedFile("a", content), **options},
        )

    lines = send(b"email\nANA@example.edu\nnew@uni.edu", dry_run=True).json()
    assert [line["outcome"] for line in lines] == ["updated", "created"]
    errors = send(b"name,email\nA,a@uni.edu\nB,not an address\nC,A@uni.edu\nD,").json()["file"]
    assert [error[:2] for error in errors] == ["A3", "A4", "A5"]
    assert User.objects.count() == 2


def test_a_join_code_makes_an_account_and_a_wrong_one_does_not(course):
    assertContains(Client().post("/join/", SIGN_UP | {"code": "NOPE"}), "No course is open")
    assert not User.objects.exists()
    Client().post("/join/", SIGN_UP | {"code": course.join_code.lower(), "student_id": "007"})
    assert (course.memberships.get().role, course.memberships.get().student_id) == (
        "student",
        "007",
    )


def test_a_student_id_that_the_course_has_cannot_join_again(api, course):
    factories.member(course, "dario", student_id="007")
    fields = {"code": course.join_code, "student_id": "007"}
    assertContains(Client().post("/join/", SIGN_UP | fields), "has the student ID “007”")
    assert User.objects.count() == 1
    outsider = User.objects.create_user("eva")
    assert api(outsider).post("/api/v1/courses/join/", fields, format="json").status_code == 400
    assert course.memberships.count() == 1


def test_an_invitation_works_once_and_only_the_first_makes_an_administrator(db):
    link, spare = Invitation.issue(None), Invitation.issue(None)
    Client().post(link, SIGN_UP)
    assert [Client().get(own).status_code for own in (link, spare)] == [404, 404]
    Client().post(Invitation.issue(User.objects.get()), SIGN_UP | {"username": "second"})
    assert list(User.objects.order_by("pk").values_list("is_instructor", "is_superuser")) == [
        (True, True),
        (True, False),
    ]


def test_an_instructor_resets_only_those_who_are_nothing_but_their_students(
    course, instructor, student, classmate
):
    factories.member(course, "aldo", Role.ASSISTANT)
    link = resets.link_for(classmate)
    factories.member(factories.course("Another"), classmate.username)
    assert list(access.resettable_users(instructor)) == [student]
    assertContains(Client().get(link), "has expired")


def test_a_link_sets_the_password_once_and_revokes_the_tokens(student):
    Token.issue(student)
    client, link = Client(), resets.link_for(student)
    client.post(client.get(link)["Location"], NEW_PASSWORD)
    assert Client().login(username="ANA", password="otra clave larga")
    assert not student.tokens.exists()
    assertContains(Client().get(link), "has expired")


def test_a_student_from_a_roster_gets_a_link_by_email_where_that_is_set_up(
    course, settings, mailoutbox
):
    assertContains(Client().get("/accounts/password/forgot/"), "sends no email")
    settings.SENDS_EMAIL = True
    roster.plan(course, b"email\neva@uni.edu").apply()
    client = Client()
    client.post("/accounts/password/forgot/", {"email": "eva@uni.edu"})
    wait_for(lambda: mailoutbox)
    client.post(
        client.get(re.search(r"http://\S+", mailoutbox[0].body)[0])["Location"], NEW_PASSWORD
    )
    assert User.objects.get().check_password("otra clave larga")


def test_a_token_is_stored_hashed_and_can_be_revoked(api, student):
    secret = Token.issue(student)
    assert secret not in str(Token.objects.values().get())
    header = {"HTTP_AUTHORIZATION": f"Token {secret}"}
    assert (
        api().delete(f"/api/v1/auth/tokens/{student.tokens.get().pk}/", **header).status_code == 204
    )
    assert api().get("/api/v1/assignments/", **header).status_code == 401


def test_guessing_locks_one_account_and_not_the_class_at_that_address(api, student, classmate):
    def log_in(user, password):
        return (
            api()
            .post("/api/v1/auth/token/", {"username": user.username, "password": password})
            .status_code
        )

    assert [log_in(student, "wrong") for _ in range(11)] == [400] * 10 + [429]
    assertContains(
        Client().post("/accounts/login/", {"username": "ana", "password": factories.PASSWORD}),
        "Too many wrong tries",
    )
    assert log_in(classmate, factories.PASSWORD) == 200


def test_the_rate_limit_is_by_user_and_trusts_only_its_own_proxy(
    api, settings, student, monkeypatch
):
    settings.RATE_LIMIT, settings.PROXIES = 2, 1
    monkeypatch.setattr(
        "labs.accounts.throttling.time", type("Stopped", (), {"time": staticmethod(lambda: 60.0)})
    )

    def ask(claimed, user=None):
        return (
            api(user)
            .get("/api/v1/pumps/", HTTP_X_FORWARDED_FOR=f"{claimed}, 192.0.2.7")
            .status_code
        )

    assert [ask(n) for n in range(3)] == [200, 200, 429]
    assert ask(0, student) == 200


def test_a_course_keeps_an_instructor(api, course, instructor):
    route = f"/api/v1/members/{course.memberships.get().pk}/"
    assert api(instructor).delete(route).status_code == 400
    assert api(instructor).patch(route, {"role": "student"}, format="json").status_code == 400
    assert course.memberships.get().is_instructor


def test_a_copied_course_has_the_assignments_and_none_of_the_people(
    api, course, assignment, instructor, student
):
    factories.graded(assignment, student)
    copied = (
        api(instructor)
        .post(f"/api/v1/courses/{course.pk}/copy/", {"name": "Next"}, format="json")
        .json()
    )
    [own] = access.assignments(instructor).filter(course=copied["id"])
    assert (own.slug, own.published, own.submissions.count(), own.course.memberships.count()) == (
        "lab-1",
        False,
        0,
        1,
    )


def test_a_zip_is_matched_by_moodles_and_canvass_names(api, course, assignment, instructor):
    for username, name, fields in [
        ("ana", "Ana Núñez Paz", {}),
        ("beto", "Beto Ríos", {"canvas_id": "4412"}),
        ("carla", "Carla Díaz", {}),
        ("dora", "Dora Luna", {"student_id": "000777"}),
        ("eva1", "Eva Mora", {}),
        ("eva2", "Eva Mora", {"student_id": "903"}),
    ]:
        factories.member(course, username, name=name, **fields)
    files = {
        "Ana Nunez Paz_901_assignsubmission_file_/lab.csv": "ana",
        "Ana Nunez Paz_901_assignsubmission_file_/photo.jpg": "ana",
        "Ana Nunez Paz_901_assignsubmission_file_/video.mp4": None,
        "riosbeto_4412_88001_informe.csv": "beto",
        "someone_4412_88003_informe.csv": None,
        "diazcarla_LATE_5000_88002_lab 1.csv": "carla",
        "sheets/informe-000777.csv": "dora",
        "Eva Mora_903_assignsubmission_file_lab.csv": None,
        "unknown.csv": None,
    }
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        for name in (*files, "__MACOSX/._lab.csv"):
            zipped.writestr(name, factories.pipe_sheet())
    for _ in range(2):
        reply = api(instructor).post(
            f"/api/v1/assignments/{assignment.pk}/archive/",
            {"file": SimpleUploadedFile("a.zip", archive.getvalue())},
        )
    assert {item["name"]: item["username"] for item in reply.json()} == files
    assert sorted(assignment.submissions.values_list("authors__username", "status")) == [
        (name, "graded") for name in ("ana", "beto", "carla", "dora")
    ]
