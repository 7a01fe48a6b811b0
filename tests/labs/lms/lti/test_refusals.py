"""What a launch must prove."""

import time
from datetime import timedelta

import jwt
import pytest
from django.utils import timezone

from labs.accounts.models import User
from labs.lms import tasks
from labs.models import Launch, Platform
from tests.labs.lms.lti.visitors import Visitor, path_of, refusal
from tests.lms import ADMINISTRATOR, LTI, signing_key

FAULTS = {
    "another key": ({"key": signing_key("other")}, "signature", "does not bear the LMS"),
    "another audience": ({"claims": {"aud": "other"}}, "audience", "meant for another tool"),
    "another party": ({"claims": {"azp": "other"}}, "audience", "meant for another tool"),
    "another issuer": ({"claims": {"iss": "https://x.example"}}, "audience", "another tool"),
    "another deployment": ({"claims": {f"{LTI}deployment_id": "9"}}, "deployment", "not accepted"),
    "another nonce": ({"claims": {"nonce": "guess"}}, "nonce", "belongs to another launch"),
    "no nonce": ({"without": ["nonce"]}, "nonce", "belongs to another launch"),
    "expired": ({"claims": {"exp": 1_700_000_000}}, "expired", "has expired"),
    "no expiry": ({"without": ["exp"]}, "malformed", "is incomplete"),
    "nobody": ({"without": ["sub"]}, "malformed", "is incomplete"),
    "no link": ({"without": [f"{LTI}resource_link"]}, "malformed", "is incomplete"),
    "a link that is text": ({"claims": {f"{LTI}resource_link": "7"}}, "malformed", "incomplete"),
    "LTI 1.1": ({"claims": {f"{LTI}version": "1.1"}}, "malformed", "not LTI 1.3"),
    "roles that are text": ({"claims": {f"{LTI}roles": "Learner"}}, "malformed", "incomplete"),
    "no role in the course": ({"claims": {f"{LTI}roles": [ADMINISTRATOR]}}, "role", "neither"),
    "no course": ({"without": [f"{LTI}context"]}, "role", "neither a student"),
}


@pytest.mark.parametrize(("changes", "code", "words"), FAULTS.values(), ids=FAULTS)
def test_a_wrong_token_is_refused_with_its_cause(lms, ana, activity, changes, code, words):
    visitor = Visitor(lms)
    page = visitor.launch(ana, activity, **changes)
    assert refusal(page) == code
    assert words in page.text
    assert visitor.user is None
    assert not User.objects.filter(email=ana.email).exists()


@pytest.mark.parametrize("algorithm", ["none", "HS256"])
def test_a_token_must_be_signed_as_the_lms_signs(lms, ana, activity, algorithm):
    visitor = Visitor(lms)
    form = visitor.token(ana, activity)
    real = jwt.decode_complete(form["id_token"], options={"verify_signature": False})
    key = None if algorithm == "none" else "k" * 32
    form["id_token"] = jwt.encode(real["payload"], key, algorithm, {"kid": real["header"]["kid"]})
    assert refusal(visitor.post("/lti/launch/", form)) == "signature"


@pytest.mark.parametrize("token", ["", "a.b.c", "é", "e30.W10.e30", "\0"])
def test_a_token_that_is_none_is_refused(lms, ana, activity, token):
    visitor = Visitor(lms)
    form = visitor.token(ana, activity) | {"id_token": token}
    assert refusal(visitor.post("/lti/launch/", form)) == "malformed"


def test_the_lms_s_own_error_is_shown_as_text(lms, ana, activity):
    visitor = Visitor(lms)
    state = visitor.token(ana, activity)["state"]
    page = visitor.post("/lti/launch/", {"state": state, "error": "<b>login_required"})
    assert "&lt;b&gt;login_required" in page.text


def test_a_clock_that_is_a_little_ahead_does_no_harm(lms, ana, activity):
    visitor = Visitor(lms)
    visitor.launch(ana, activity, claims={"iat": int(time.time()) + 20})
    assert visitor.user.email == ana.email


def test_a_token_works_once(lms, ana, activity):
    visitor, thief = Visitor(lms), Visitor(lms)
    form = visitor.token(ana, activity)
    visitor.post("/lti/launch/", form, follow=True)
    assert refusal(visitor.post("/lti/launch/", form, follow=True)) == "replay"
    assert refusal(thief.post("/lti/launch/", form, follow=True)) == "replay"
    with_own_state = form | {"state": thief.token(ana, activity)["state"]}
    assert refusal(thief.post("/lti/launch/", with_own_state, follow=True)) == "nonce"
    assert thief.user is None


def test_going_back_after_logging_out_logs_nobody_in(lms, ana, activity):
    visitor = Visitor(lms)
    ticket = visitor.launch(ana, activity).redirect_chain[0][0]
    visitor.post("/accounts/logout/")
    assert refusal(visitor.get(ticket)) == "replay"
    assert visitor.user is None


def test_nobody_can_be_led_into_a_classmates_account(lms, ana, activity):
    classmate, victim = Visitor(lms), Visitor(lms)
    form = classmate.token(ana, activity)
    assert refusal(victim.post("/lti/launch/", form, follow=True)) == "browser"

    # Nor by first sending the victim's browser through the classmate's own login.
    form = classmate.token(ana, activity)
    victim.get(victim.get(f"/lti/login/{form['state']}/window/")["Location"])
    assert refusal(victim.post("/lti/launch/", form, follow=True)) == "nonce"
    assert victim.user is None


def test_a_launch_that_was_left_too_long_expires_and_is_deleted(lms, ana, activity):
    visitor = Visitor(lms)
    form = visitor.token(ana, activity)
    Launch.objects.update(created_at=timezone.now() - timedelta(minutes=21))
    assert refusal(visitor.post("/lti/launch/", form)) == "state"
    tasks.sweep()
    assert not Launch.objects.exists()


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"iss": "https://other.example"}, "platform"),
        ({"client_id": "\0"}, "platform"),
        ({"iss": ""}, "malformed"),
        ({"login_hint": ""}, "malformed"),
        ({"lti_message_hint": "x" * 4001}, "malformed"),
    ],
)
def test_a_login_request_must_be_of_a_registered_platform(lms, ana, activity, changes, code):
    page = Visitor(lms).post("/lti/login/", lms.login_parameters(ana, activity) | changes)
    assert refusal(page) == code
    assert not Launch.objects.exists()


def test_a_login_request_may_come_by_get_and_name_no_client(lms, ana, activity):
    asked = lms.login_parameters(ana, activity) | {
        "client_id": "",
        "target_link_uri": "//x.example",
    }
    visitor = Visitor(lms)
    to_the_lms = visitor.get(visitor.get("/lti/login/", asked)["Location"])["Location"]
    page = visitor.post("/lti/launch/", lms.answer(to_the_lms), follow=True)
    assert path_of(page).startswith("/assignments/")


def test_a_platform_that_is_switched_off_launches_nobody(lms, ana, activity):
    visitor = Visitor(lms)
    form = visitor.token(ana, activity)
    Platform.objects.update(enabled=False)
    assert refusal(visitor.post("/lti/launch/", form)) == "switched_off"
    assert (
        refusal(visitor.post("/lti/login/", lms.login_parameters(ana, activity))) == "switched_off"
    )


def fetches_of_keys(lms):
    return sum(request.path == "/keys" for request in lms.requests)


def test_the_lms_s_keys_are_fetched_once_and_again_when_it_has_a_new_one(lms, ana, activity):
    for _ in range(2):
        assert refusal(Visitor(lms).launch(ana, activity)) is None
    assert fetches_of_keys(lms) == 1
    lms.rotate_key()
    # Forged tokens must not make Aforo wait on the LMS for each.
    assert refusal(Visitor(lms).launch(ana, activity)) == "signature"
    assert fetches_of_keys(lms) == 1
    Platform.objects.update(keys_checked_at=timezone.now() - timedelta(seconds=11))
    assert refusal(Visitor(lms).launch(ana, activity)) is None


def test_known_keys_do_while_the_lms_gives_none(lms, ana, activity):
    lms.fail_next(503, path="/keys")
    assert refusal(Visitor(lms).launch(ana, activity)) == "unavailable"
    Platform.objects.update(keys_checked_at=None)
    Visitor(lms).launch(ana, activity)
    Platform.objects.update(keys_checked_at=timezone.now() - timedelta(days=1))
    lms.fail_next(503, path="/keys")
    assert refusal(Visitor(lms).launch(ana, activity)) is None
    assert fetches_of_keys(lms) == 3
