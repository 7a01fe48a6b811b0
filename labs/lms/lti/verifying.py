"""Checks a launch's token. The library's steps are taken one by one, so each has its refusal."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import jwt
from django.http import HttpRequest
from django.utils.crypto import constant_time_compare
from pylti1p3.contrib.django.message_launch import DjangoMessageLaunch
from pylti1p3.exception import LtiException
from pylti1p3.tool_config.dict import ToolConfDict

from labs.lms.lti import keys
from labs.lms.lti.claims import Message
from labs.lms.lti.problems import LtiError
from labs.models import Launch, Platform

# An LMS whose clock is a second ahead issues tokens in the future. The nonce proves them fresh.
_OPTIONS: Any = {"verify_aud": False, "verify_iat": False, "verify_nbf": False, "require": ["exp"]}
_KINDS = ("LtiResourceLinkRequest", "LtiDeepLinkingRequest")
_MOST_REFUSED_DEPLOYMENTS = 20


def verified(request: HttpRequest, launch: Launch) -> Message:
    platform = launch.platform
    if launch.ticket:
        raise LtiError("replay")
    with _refused_as("malformed"):
        token = jwt.decode_complete(_token(request), options={"verify_signature": False})
    claims = token["payload"]
    _check_audience(platform, claims)
    key_set = {"keys": keys.of_platform(platform, token["header"].get("kid"))}
    checks = DjangoMessageLaunch(request, _configuration(platform, key_set))
    checks.set_auto_validation(False).set_jwt_verify_options(_OPTIONS)
    with _refused_as("audience"):
        checks.validate_jwt_format().validate_registration()
    with _refused_as("signature"):
        checks.validate_jwt_signature()
    if not constant_time_compare(str(claims.get("nonce")), launch.nonce):
        raise LtiError("nonce")
    message = Message.read(claims)
    _check_deployment(platform, message.deployment)
    with _refused_as("malformed"):
        checks.validate_message()
    if message.kind not in _KINDS:
        raise LtiError("malformed", message.kind)
    return message


def _token(request: HttpRequest) -> str:
    if "id_token" not in request.POST:
        words = (request.POST.get(name, "") for name in ("error", "error_description"))
        raise LtiError("refused", " ".join(words).strip()[:300] or "id_token")
    return str(request.POST["id_token"])


@contextmanager
def _refused_as(code: str) -> Iterator[None]:
    try:
        yield
    # The library takes a claim's shape on trust.
    except (LtiException, jwt.PyJWTError, AttributeError, TypeError) as error:
        if isinstance(error.__cause__, jwt.ExpiredSignatureError):
            raise LtiError("expired") from None
        if isinstance(error.__cause__, jwt.MissingRequiredClaimError):
            code = "malformed"
        raise LtiError(code, str(error)[:300]) from None


def _check_audience(platform: Platform, claims: dict[str, Any]) -> None:
    """The library looks only at the first audience, and not at the authorised party."""
    client = platform.client_id
    is_ours = claims.get("aud") in (client, [client]) and claims.get("azp", client) == client
    if not is_ours or claims.get("iss") != platform.issuer:
        raise LtiError("audience", f"{claims.get('iss')} → {claims.get('aud')}"[:300])


def _check_deployment(platform: Platform, deployment: str) -> None:
    """Canvas makes one for each installation, and tells nobody. So it is kept, to be accepted."""
    if not deployment:
        raise LtiError("malformed", "deployment_id")
    if deployment not in platform.deployments:
        others = [own for own in platform.refused_deployments if own != deployment]
        platform.refused_deployments = [deployment, *others][:_MOST_REFUSED_DEPLOYMENTS]
        platform.save(update_fields=["refused_deployments"])
        raise LtiError("deployment", deployment)


def _configuration(platform: Platform, key_set: Any) -> ToolConfDict:
    """With no address for the keys, the library cannot fetch them unguarded."""
    registration: Any = {
        "client_id": platform.client_id,
        "auth_login_url": platform.login_url,
        "auth_token_url": platform.token_url,
        "deployment_ids": platform.deployments,
        "key_set": key_set,
    }
    return ToolConfDict({platform.issuer: [registration]})
