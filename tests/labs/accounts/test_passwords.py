import threading

import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.core.mail import EmailMessage

from config import settings as real_settings
from labs.accounts.models import User
from tests.factories import PASSWORD
from tests.services import wait_for

# The OWASP Password Storage Cheat Sheet: 19 MiB, two passes, one lane.
OWASP = "argon2$argon2id$v=19$m=19456,t=2,p=1$"


@pytest.mark.parametrize("route", ["/accounts/login/", "/api/v1/auth/token/"])
def test_an_old_hash_becomes_argon2id_at_the_next_login_that_is_right(client, db, settings, route):
    settings.PASSWORD_HASHERS = real_settings.PASSWORD_HASHERS
    old = PBKDF2PasswordHasher().encode(PASSWORD, "a-salt-of-twenty-two-ch", 1000)
    User.objects.create(username="ana", password=old)
    client.post(route, {"username": "ana", "password": "wrong"})
    assert User.objects.get().password == old
    assert client.post(route, {"username": "ana", "password": PASSWORD}).status_code < 400
    assert User.objects.get().password.startswith(OWASP)
    assert client.login(username="ana", password=PASSWORD)


def test_a_mail_server_that_hangs_holds_no_request(client, student, settings, monkeypatch):
    settings.SENDS_EMAIL = True
    answered, sent = threading.Event(), []
    monkeypatch.setattr(
        EmailMessage, "send", lambda mail: sent.append((answered.wait(10), mail.subject))
    )
    client.post("/accounts/password/forgot/", {"email": student.email}, HTTP_ACCEPT_LANGUAGE="es")
    answered.set()
    [(after_the_reply, subject)] = wait_for(lambda: sent)
    assert after_the_reply
    assert subject == "Elige tu contraseña de Aforo"
