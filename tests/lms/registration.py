"""Dynamic registration, which lti1p3platform lacks, with the checks that Moodle makes."""

from urllib.parse import urlsplit

from lti1p3platform.constants import LTI_1P3_ACCESS_TOKEN_SCOPES

from tests.lms.server import Reply, require
from tests.lms.tool import Tool

PLATFORM = "https://purl.imsglobal.org/spec/lti-platform-configuration"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
REQUIRED = ("client_name", "initiate_login_uri", "jwks_uri", "redirect_uris", TOOL)


def configuration(lms, request):
    messages = [
        {"type": "LtiResourceLinkRequest"},
        {"type": "LtiDeepLinkingRequest", "placements": ["ContentArea"]},
    ]
    document = {
        "issuer": lms.issuer,
        "authorization_endpoint": lms.login_url,
        "token_endpoint": lms.token_url,
        "jwks_uri": lms.keys_url,
        "registration_endpoint": f"{lms.url}/register",
        "token_endpoint_auth_methods_supported": ["private_key_jwt"],
        "token_endpoint_auth_signing_alg_values_supported": ["RS256"],
        "id_token_signing_alg_values_supported": ["RS256"],
        "scopes_supported": [*LTI_1P3_ACCESS_TOKEN_SCOPES, "openid"],
        "response_types_supported": ["id_token"],
        "subject_types_supported": ["public", "pairwise"],
        "claims_supported": ["sub", "iss", "name", "given_name", "family_name", "email"],
        PLATFORM: {
            "product_family_code": "moodle",
            "version": "4.5",
            "messages_supported": messages,
        },
    }
    return Reply.json(document | lms.configuration_changes)


def register(lms, request):
    token = request.headers.get("Authorization", "").removeprefix("Bearer ")
    require(token in lms.registration_tokens, "The registration token is unknown or used.", 401)
    asked = request.json
    lms.tool = described_tool(asked)
    lms.registration_tokens.remove(token)
    deployed = asked[TOOL] | {"deployment_id": lms.deployment_id}
    return Reply.json(asked | {"client_id": lms.client_id, TOOL: deployed})


def described_tool(asked):
    for name in REQUIRED:
        require(asked.get(name), f"{name} is missing.")
    require("id_token" in asked.get("response_types", []), "response_types lacks id_token.")
    require(isinstance(asked["redirect_uris"], list), "redirect_uris is not a list.")
    require(asked.get("application_type", "web") == "web", "application_type is not web.")
    method = asked.get("token_endpoint_auth_method")
    require(method == "private_key_jwt", "token_endpoint_auth_method is not private_key_jwt.")

    lti = asked[TOOL]
    target = lti.get("target_link_uri", "")
    require(lti.get("domain") == urlsplit(target).netloc, "domain is not that of target_link_uri.")
    targets = {
        each["type"]: each.get("target_link_uri", target) for each in lti.get("messages", [])
    }
    return Tool(
        login_url=asked["initiate_login_uri"],
        launch_url=target,
        keys_url=asked["jwks_uri"],
        redirect_urls=asked["redirect_uris"],
        deep_link_url=targets.get("LtiDeepLinkingRequest"),
        scopes=asked.get("scope", "").split(),
        claims=lti.get("claims", []),
        custom=lti.get("custom_parameters", {}),
    )
