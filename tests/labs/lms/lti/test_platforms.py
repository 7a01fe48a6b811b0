"""Registering an LMS, Aforo's keys, and who may frame it."""

import json
import re
from datetime import timedelta
from html import unescape

import jwt
import pytest
from django.test import Client
from django.utils import timezone

from labs.accounts.models import User
from labs.lms import tasks
from labs.models import Platform, RegistrationLink, SigningKey
from tests.labs.lms.lti.visitors import Visitor, field, refusal
from tests.lms import LTI, Lms


@pytest.fixture
def admin(db, as_user):
    return as_user(User.objects.create_superuser("root"))


def link_for(admin, site):
    page = admin.post("/lti/platforms/", {"site": site})
    return re.search(r'id="secret" value="([^"]+)"', page.text)[1]


def ancestors(page):
    return page["Content-Security-Policy"].partition("frame-ancestors ")[2]


def test_a_link_registers_its_lms_once(admin, lms, teacher):
    link, stranger = link_for(admin, f"{lms.url}/my/"), Client(enforce_csrf_checks=True)
    asking = stranger.get(lms.registration_url(link))
    assert (ancestors(asking), Platform.objects.count()) == (lms.url, 0)
    assert "Aforo is registered" in stranger.post(lms.registration_url(link)).text
    assert "Connect this course" in Visitor(lms).launch(teacher).text
    assert refusal(stranger.post(lms.registration_url(link))) == "link"


def test_a_link_expires_after_a_week(admin, lms):
    link = link_for(admin, lms.url)
    RegistrationLink.objects.update(created_at=timezone.now() - timedelta(days=7, seconds=1))
    assert refusal(Client().post(lms.registration_url(link))) == "link"


def test_a_link_calls_no_lms_but_its_own(admin, lms):
    link = link_for(admin, lms.url)
    with Lms() as other:
        assert refusal(Client().post(other.registration_url(link))) == "other_site"
        lms.configuration_changes = {"registration_endpoint": f"{other.url}/register"}
        assert refusal(Client().post(lms.registration_url(link))) == "other_site"
        assert other.requests == []


@pytest.mark.parametrize(
    "changes",
    [
        {"jwks_uri": "file:///keys"},
        {"issuer": None},
        {"authorization_endpoint": "javascript:alert(1)"},
    ],
)
def test_a_registration_that_fails_leaves_the_link_unused(admin, lms, changes):
    link, lms.configuration_changes = link_for(admin, lms.url), changes
    assert refusal(Client().post(lms.registration_url(link))) == "unreadable"
    lms.configuration_changes = {}
    assert refusal(Client().post(lms.registration_url(link))) is None


def test_a_token_that_is_no_header_is_refused(admin, lms):
    address = f"{link_for(admin, lms.url)}?openid_configuration={lms.configuration_url}"
    for token in ("a%0Ab", "%E2%82%AC"):
        assert refusal(Client().post(f"{address}&registration_token={token}")) == "malformed"


def test_no_lms_can_take_over_anothers_registration(admin, lms, platform):
    with Lms() as other:
        other.client_id, other.configuration_changes = lms.client_id, {"issuer": lms.issuer}
        page = Client().post(other.registration_url(link_for(admin, other.url)))
    assert refusal(page) == "registered"
    assert Platform.objects.get().keys_url == lms.keys_url


def test_an_lms_is_registered_by_hand_and_its_deployment_accepted_later(admin, lms, teacher):
    names = ("issuer", "client_id", "login_url", "token_url", "keys_url")
    typed = {"name": "Aula", "sites": f"{lms.url}/my/", "enabled": "on"}
    admin.post("/lti/platforms/new/", typed | {name: getattr(lms, name) for name in names})
    assert refusal(Visitor(lms).launch(teacher)) == "deployment"
    accept = f"/lti/platforms/{Platform.objects.get().pk}/accept/"
    admin.post(accept, {"deployment": field(admin.get("/lti/platforms/"), "deployment")})
    assert refusal(Visitor(lms).launch(teacher)) is None
    assert (
        refusal(Visitor(lms).launch(teacher, claims={f"{LTI}deployment_id": "2"})) == "deployment"
    )


def test_a_moodles_addresses_follow_from_its_own(admin):
    page = admin.post(
        "/lti/platforms/", {"site": "https://uni.example/aula/", "kind": "moodle"}, follow=True
    )
    assert field(page, "issuer") == "https://uni.example/aula"
    assert field(page, "keys_url") == "https://uni.example/aula/mod/lti/certs.php"


def test_canvas_is_given_its_json(admin):
    page = admin.post(
        "/lti/platforms/", {"site": "https://uni.instructure.com", "kind": "canvas"}, follow=True
    )
    key = json.loads(unescape(re.search(r'id="canvas-json"[^>]*>([^<]+)<', page.text)[1]))
    assert field(page, "issuer") == "https://canvas.instructure.com"
    assert [key[name] for name in ("oidc_initiation_url", "target_link_uri", "public_jwk_url")] == [
        f"http://testserver/lti/{name}/" for name in ("login", "launch", "jwks")
    ]
    [extension] = key["extensions"]
    assert extension["privacy_level"] == "public"
    assert {own["placement"] for own in extension["settings"]["placements"]} == {
        "assignment_selection",
        "link_selection",
    }


@pytest.mark.parametrize(
    "site", ["aula", "https://a.example;script-src", "https://*", "http://a.example"]
)
def test_an_address_must_be_plain_and_as_secure_as_the_site(admin, settings, site):
    admin.get("/")
    settings.SECURE_SSL_REDIRECT = True
    page = admin.post("/lti/platforms/", {"site": site}, secure=True)
    assert page.context["form"].errors.keys() == {"site"}


def test_a_platform_with_people_is_switched_off_and_not_deleted(admin, platform, connected):
    admin.post(platform.get_absolute_url(), {"delete": ""})
    assert Platform.objects.exists()
    platform.identities.all().delete()
    admin.post(platform.get_absolute_url(), {"delete": ""})
    assert not Platform.objects.exists()


def published():
    return Client().get("/lti/jwks/").json()["keys"]


def test_a_replaced_key_is_published_until_what_it_signed_has_expired(
    admin, lms, teacher, connected
):
    [old] = published()
    assert old.keys() == {"kty", "kid", "alg", "use", "n", "e"}
    admin.post("/lti/platforms/rotate/")
    new, still = published()
    visitor = Visitor(lms)
    signed = field(visitor.submit(visitor.launch(teacher), cancel=""), "JWT")
    assert still == old
    assert jwt.decode(signed, jwt.PyJWK(new), audience=lms.issuer)["iss"] == lms.client_id
    SigningKey.objects.exclude(retired_at=None).update(
        retired_at=timezone.now() - timedelta(minutes=16)
    )
    assert published() == [new]
    tasks.sweep()
    assert SigningKey.objects.count() == 1


def test_only_registered_platforms_may_frame_a_page(lms, ana, activity, admin):
    assert ancestors(Client().get("/")) == "'none'"
    visitor = Visitor(lms)
    page = visitor.launch(ana, activity)
    assert (ancestors(page), page.get("X-Frame-Options")) == (lms.url, None)
    admin.cookies["lms"] = "1"
    assert {ancestors(admin.get(path)) for path in ("/admin/", "/lti/platforms/")} == {"'none'"}
    Platform.objects.update(enabled=False)
    assert (ancestors(visitor.get("/")), visitor.get("/")["X-Frame-Options"]) == ("'none'", "DENY")


def test_cookies_are_partitioned_only_in_another_sites_frame(db):
    def attributes(*cookies):
        client = Client()
        client.cookies.load(dict.fromkeys(cookies, "1"))
        return client.get("/accounts/login/").cookies["csrftoken"].OutputString()

    assert attributes("lms_frame").endswith("SameSite=None; Partitioned; Secure")
    assert attributes("lms_frame", "lms").endswith("SameSite=Lax")
    assert attributes().endswith("SameSite=Lax")
