from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from labs.accounts.models import User


def is_logged_in(client):
    return client.get("/accounts/").status_code == 200


def test_a_session_that_the_first_release_began_goes_on(student, settings):
    ours, settings.SESSION_ENGINE = settings.SESSION_ENGINE, "django.contrib.sessions.backends.db"
    client = Client()
    client.force_login(student)
    settings.SESSION_ENGINE = ours
    assert is_logged_in(client)


@pytest.mark.parametrize(
    "end",
    [
        lambda: Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1)),
        lambda: Session.objects.all().delete(),
        lambda: User.objects.update(is_active=False),
        lambda: User.objects.update(password="another"),
        lambda: User.objects.filter(username="ana").delete(),
    ],
    ids=["expired", "logged out", "deactivated", "new password", "deleted"],
)
def test_the_next_request_sees_that_a_session_has_ended(student, as_user, end):
    client = as_user(student)
    assert is_logged_in(client)
    end()
    assert not is_logged_in(client)


@pytest.mark.parametrize("cookie", ["a" * 32, "a" * 500, r'"aaaaaaaa\000"', "short"])
def test_a_cookie_that_names_no_session_is_dropped(db, client, cookie):
    reply = client.get("/accounts/", headers={"Cookie": f"sessionid={cookie}"})
    assert reply.status_code == 302
    assert reply.cookies["sessionid"].value == ""


def test_changing_a_password_says_so_and_logs_the_other_devices_out(student, as_user):
    student.set_password("agua del caño")
    student.save()
    here, elsewhere = as_user(student), as_user(student)
    new = {"new_password1": "tubo de cobre 7", "new_password2": "tubo de cobre 7"}
    reply = here.post("/accounts/password/", {"old_password": "agua del caño"} | new, follow=True)
    assert "Password changed. Your other devices must log in again." in reply.text
    assert (is_logged_in(here), is_logged_in(elsewhere)) == (True, False)
