"""Dynamic registration.

The library's own flow sends no token for the configuration, which Canvas needs, and would post to
whatever address that names.
"""

from collections.abc import Collection
from typing import Any
from urllib.parse import urlsplit

from django.utils import timezone
from pydantic import Field

from hydraulics.general.origins import origin_of
from labs.lms.lti import calls, keys
from labs.lms.lti.claims import Address, Claims, Key, Name, at
from labs.lms.lti.configuration import HOSTED_CANVAS, TOOL_CONFIGURATION, Tool, is_allowed
from labs.lms.lti.problems import LtiError
from labs.models import Platform, RegistrationLink

_SECONDS = 10
_PLATFORM_CONFIGURATION = "https://purl.imsglobal.org/spec/lti-platform-configuration"


class _Configuration(Claims):
    issuer: Key = Field(min_length=1)
    authorization_endpoint: Address
    token_endpoint: Address
    jwks_uri: Address
    registration_endpoint: Address
    authorization_server: Address = ""
    product: Name = at(_PLATFORM_CONFIGURATION, "product_family_code")


class _Reply(Claims):
    client_id: Key = Field(min_length=1)
    # Canvas has it here, if at all.
    deployment_id: Key = ""
    deployment: Key = at(TOOL_CONFIGURATION, "deployment_id")


def register(link: RegistrationLink, tool: Tool, configuration_url: str, token: str) -> Platform:
    """A registration that fails leaves the link unused."""
    row = RegistrationLink.objects.filter(pk=link.pk)
    if not row.filter(used_at=None).update(used_at=timezone.now()):
        raise LtiError("link")
    try:
        return _register(link.site, tool, configuration_url, token)
    except Exception:
        row.update(used_at=None)
        raise


def _register(site: str, tool: Tool, configuration_url: str, token: str) -> Platform:
    if not (token.isascii() and token.isprintable()):
        raise LtiError("malformed", "registration_token")
    sources = (site, *HOSTED_CANVAS)
    if origin_of(configuration_url) not in sources:
        raise LtiError("other_site", f"{site} ≠ {origin_of(configuration_url)}")
    lms = _Configuration.read(_ask(sources, configuration_url, token), "unreadable")
    if origin_of(lms.registration_endpoint) != site:
        raise LtiError("other_site", f"{site} ≠ {origin_of(lms.registration_endpoint)}")
    for address in (lms.authorization_endpoint, lms.token_endpoint, lms.jwks_uri):
        if not is_allowed(address):
            raise LtiError("unreadable", address)
    # The LMS may ask for them before it answers.
    keys.current()
    request = tool.registration(for_canvas=lms.product == "canvas")
    reply = _Reply.read(_ask([site], lms.registration_endpoint, token, request), "unreadable")
    return _save(site, lms, reply)


def _ask(origins: Collection[str], url: str, token: str, body: dict[str, Any] | None = None) -> Any:
    headers = {"Accept": "application/json"}
    if token:
        headers["Authorization"] = f"Bearer {token}"
    with calls.failures_named(), calls.session(origins, _SECONDS) as session:
        reply = session.request("POST" if body else "GET", url, headers=headers, json=body)
        if not reply.ok:
            raise calls.refusal(reply)
        return reply.json()


def _save(site: str, lms: _Configuration, reply: _Reply) -> Platform:
    """Moodle can update its registration. No LMS can take over another's."""
    key = {"issuer": lms.issuer, "client_id": reply.client_id}
    platform = Platform.objects.filter(**key).first()
    if platform and site not in platform.sites:
        raise LtiError("registered", lms.issuer)
    platform = platform or Platform(name=urlsplit(site).netloc[:120], sites=[site], **key)
    platform.login_url, platform.token_url = lms.authorization_endpoint, lms.token_endpoint
    platform.keys_url, platform.keys, platform.keys_checked_at = lms.jwks_uri, [], None
    platform.product = lms.product
    # Canvas takes its token URL as the audience, whatever it names here.
    platform.token_audience = "" if platform.is_canvas else lms.authorization_server
    given = filter(None, (*platform.deployments, reply.deployment, reply.deployment_id))
    platform.deployments = list(dict.fromkeys(given))
    platform.save()
    return platform
