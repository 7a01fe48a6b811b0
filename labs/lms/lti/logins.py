"""The steps of a launch before and after its token is checked.

LMS → login → (cookie test) → LMS → launch, with the token → ticket's address → a page

The token comes in a cross-site POST, which brings no cookie. So it is exchanged for a ticket, and
the ticket is good only with the cookie of the browser that was sent to the LMS.
"""

from collections.abc import Mapping
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare

from labs.lms.lti.claims import Message
from labs.lms.lti.problems import LtiError
from labs.models import Launch, Platform
from labs.models.platforms import new_secret
from labs.sheets.grids.grid import storable

_HINTS = ("login_hint", "lti_message_hint")
_LONGEST_HINT = 4000


def platform_asking(given: Mapping[str, object]) -> Platform:
    issuer, client = (storable(str(given.get(name, "")))[:300] for name in ("iss", "client_id"))
    if not issuer:
        raise LtiError("malformed", "iss")
    registered = Platform.objects.filter(issuer=issuer)
    # The client ID is optional here.
    found = registered.filter(client_id=client) if client else registered.filter(enabled=True)
    if len(found) != 1:
        raise LtiError("platform", f"{issuer} {client}".strip())
    return found[0]


def begin(platform: Platform, given: Mapping[str, object]) -> Launch:
    refuse_if_switched_off(platform)
    hints = {name: storable(str(given[name])) for name in _HINTS if given.get(name)}
    if "login_hint" not in hints or max(map(len, hints.values())) > _LONGEST_HINT:
        raise LtiError("malformed", "login_hint")
    return platform.launches.create(hints=hints)


def refuse_if_switched_off(platform: Platform) -> None:
    if not platform.enabled:
        raise LtiError("switched_off", platform.name)


def find(**secret: str) -> Launch:
    """By its `state` or its `ticket`."""
    lookup = {name: storable(value) for name, value in secret.items()}
    launch = Launch.objects.current().select_related("platform").filter(**lookup).first()
    if launch is None:
        raise LtiError("state")
    refuse_if_switched_off(launch.platform)
    return launch


def authorisation_url(launch: Launch, launch_url: str) -> str:
    """With a new nonce, so that no token that another browser asks for will do for this one."""
    launch.nonce = new_secret()
    if not Launch.objects.filter(pk=launch.pk, ticket=None).update(nonce=launch.nonce):
        raise LtiError("replay")
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": launch.platform.client_id,
        "redirect_uri": launch_url,
        "state": launch.state,
        "nonce": launch.nonce,
        **launch.hints,
    }
    address = launch.platform.login_url
    return f"{address}{'&' if '?' in address else '?'}{urlencode(query)}"


def accept(launch: Launch, message: Message) -> str:
    """Returns the ticket. Of two requests with the same token, one gets it."""
    ticket = new_secret()
    waiting = Launch.objects.filter(pk=launch.pk, ticket=None, nonce=launch.nonce)
    if not waiting.update(ticket=ticket, claims=message.model_dump()):
        raise LtiError("replay")
    return ticket


def message_of(launch: Launch) -> Message:
    return Message.from_stored(launch.claims)


def mark_browser(request: HttpRequest, response: HttpResponse, launch: Launch) -> None:
    response.set_cookie(
        _cookie(launch),
        launch.nonce,
        Launch.TO_LOG_IN,
        path="/lti/",
        secure=request.is_secure(),
        httponly=True,
        samesite="Lax",
    )


def check_browser(request: HttpRequest, launch: Launch) -> None:
    """Or a student could have a classmate hand in from the student's own account."""
    if not constant_time_compare(request.COOKIES.get(_cookie(launch), ""), launch.nonce):
        raise LtiError("browser")


def _cookie(launch: Launch) -> str:
    """Each has its own, since several tabs may be launching."""
    return f"launch{launch.pk}"
