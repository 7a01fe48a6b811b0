"""What Aforo tells an LMS about itself, and what is known of Moodle's and Canvas's addresses."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from hydraulics.general.origins import origin_of
from labs.lms.lti.claims import CANVAS_ID_PARAMETER

SCOPES = (
    "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem.readonly",
    "https://purl.imsglobal.org/spec/lti-ags/scope/score",
    "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly",
)
TOOL_CONFIGURATION = "https://purl.imsglobal.org/spec/lti-tool-configuration"
# Instructure's issuers and sign-on hosts, which every hosted school shares.
HOSTED_CANVAS = tuple(
    f"https://{host}"
    for stage in ("", ".beta", ".test")
    for host in (f"canvas{stage}.instructure.com", f"sso{stage}.canvaslms.com")
)
_CANVAS_PLACEMENTS = ("assignment_selection", "link_selection")
_CANVAS_FIELDS = {CANVAS_ID_PARAMETER: "$Canvas.user.id"}


@dataclass(frozen=True)
class Tool:
    """Aforo's addresses, as the browser has reached it."""

    login_url: str
    launch_url: str
    keys_url: str

    @classmethod
    def at(cls, request: HttpRequest) -> "Tool":
        names = ("lti:login", "lti:launch", "lti:jwks")
        return cls(*(request.build_absolute_uri(reverse(name)) for name in names))

    @property
    def description(self) -> str:
        return _("Grades the sheets of a hydraulics lab.")

    def registration(self, *, for_canvas: bool) -> dict[str, Any]:
        """The request of a dynamic registration."""
        picking: dict[str, Any] = {
            "type": "LtiDeepLinkingRequest",
            "target_link_uri": self.launch_url,
            "label": "Aforo",
        }
        if for_canvas:
            picking["placements"] = list(_CANVAS_PLACEMENTS)
        return {
            "application_type": "web",
            "client_name": "Aforo",
            "response_types": ["id_token"],
            "grant_types": ["implicit", "client_credentials"],
            "token_endpoint_auth_method": "private_key_jwt",
            "initiate_login_uri": self.login_url,
            "redirect_uris": [self.launch_url],
            "jwks_uri": self.keys_url,
            "scope": " ".join(SCOPES),
            TOOL_CONFIGURATION: {
                "domain": urlsplit(self.launch_url).netloc,
                "target_link_uri": self.launch_url,
                "description": self.description,
                "claims": ["iss", "sub", "name", "given_name", "family_name", "email"],
                "messages": [picking],
                **({"custom_parameters": _CANVAS_FIELDS} if for_canvas else {}),
            },
        }

    def canvas_json(self) -> dict[str, Any]:
        """For a developer key."""
        frame = {"selection_width": 900, "selection_height": 700}
        placements = [
            {"placement": name, "message_type": "LtiDeepLinkingRequest", **frame}
            for name in _CANVAS_PLACEMENTS
        ]
        return {
            "title": "Aforo",
            "description": self.description,
            "oidc_initiation_url": self.login_url,
            "target_link_uri": self.launch_url,
            "public_jwk_url": self.keys_url,
            "scopes": list(SCOPES),
            "custom_fields": _CANVAS_FIELDS,
            "extensions": [
                {
                    "platform": "canvas.instructure.com",
                    "domain": urlsplit(self.launch_url).netloc,
                    "privacy_level": "public",
                    "settings": {"text": "Aforo", "placements": placements},
                }
            ],
        }


def is_allowed(address: str) -> bool:
    """A site on HTTPS sends no token and no grade in the clear."""
    origin = origin_of(address)
    return origin.startswith("https://") or (bool(origin) and not settings.SECURE_SSL_REDIRECT)


def usual_addresses(kind: str, site: str) -> dict[str, str]:
    """Of a Moodle at this address, or of a Canvas that Instructure hosts."""
    if kind == "moodle":
        root = site.rstrip("/")
        paths = {"login_url": "auth", "token_url": "token", "keys_url": "certs"}
        return {"issuer": root} | {key: f"{root}/mod/lti/{own}.php" for key, own in paths.items()}
    if kind == "canvas":
        issuer, sign_on = HOSTED_CANVAS[:2]
        return {
            "issuer": issuer,
            "login_url": f"{sign_on}/api/lti/authorize_redirect",
            "token_url": f"{sign_on}/login/oauth2/token",
            "keys_url": f"{sign_on}/api/lti/security/jwks",
        }
    return {}
