"""The registered tool, and the same registration in the form that lti1p3platform takes."""

from contextlib import contextmanager
from dataclasses import dataclass, field

import jwt
from lti1p3platform import exceptions
from lti1p3platform.constants import LTI_1P3_ACCESS_TOKEN_SCOPES
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.registration import Registration

from tests.lms.server import RefusedError, require

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"


@dataclass
class Tool:
    login_url: str
    launch_url: str
    keys_url: str
    redirect_urls: list[str]
    deep_link_url: str | None
    scopes: list[str] = field(default_factory=lambda: list(LTI_1P3_ACCESS_TOKEN_SCOPES))
    claims: list[str] = field(default_factory=lambda: ["name", "email"])
    custom: dict = field(default_factory=dict)

    def may_know(self, person):
        """The names and email that the tool asked for, as launches and member lists give them."""
        names = {"name", "given_name", "family_name"}
        shared = (names if names & set(self.claims) else set()) | ({"email"} & set(self.claims))
        return {claim: value for claim in sorted(shared) if (value := getattr(person, claim))}


class LoadedKeyRegistration(Registration):
    """The library parses a private PEM twice a signature, which is slow: this takes a loaded key."""

    def get_kid(self):
        return self.get_jwks()[0]["kid"]


class Configuration(LTI1P3PlatformConfAbstract):
    """Made anew for each use, as the library would keep the tool's first key set for ever."""

    def init_platform_config(self, lms, key=None):
        self.lms, self.key = lms, key or lms.key
        self.set_accepted_deeplinking_types(["ltiResourceLink"])
        self.get_registration()

    def get_registration_by_params(self):
        registration = (
            LoadedKeyRegistration()
            .set_iss(self.lms.issuer)
            .set_client_id(self.lms.client_id)
            .set_deployment_id(self.lms.deployment_id)
            .set_platform_private_key(self.key.private)
            .set_platform_public_key(self.key.public_pem)
        )
        if tool := self.lms.tool:
            registration.set_oidc_login_url(tool.login_url).set_tool_key_set_url(tool.keys_url)
            registration.set_launch_url(tool.launch_url).set_deeplink_launch_url(tool.deep_link_url)
        return registration

    def get_tool_key_set(self):
        require(self.lms.tool, "No tool is registered.")
        return self.lms.tool_keys() if self.lms.tool_keys else super().get_tool_key_set()

    def check_addressing(self, token, audience):
        """The library checks a tool's signature, but not who sent the message, nor to whom."""
        checks = {"verify_signature": False, "verify_aud": True, "verify_iss": True}
        options = checks | {"require": ["iat", "exp"]}
        return jwt.decode(token, options=options, audience=audience, issuer=self.lms.client_id)


@contextmanager
def refusing():
    """Turns the library's objections, which share no base class, into refusals."""
    try:
        yield
    except exceptions.LtiServiceException as error:
        raise RefusedError(error.message, error.status_code) from error
    except (
        exceptions.LtiException,
        exceptions.LtiDeepLinkingResponseException,
        exceptions.MissingRequiredClaim,
        exceptions.PreflightRequestValidationException,
        exceptions.UnsupportedGrantType,
        jwt.PyJWTError,
    ) as error:
        raise RefusedError(repr(error)) from error
