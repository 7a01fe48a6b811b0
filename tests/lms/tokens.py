"""Access tokens for the services."""

import secrets

from tests.lms.keys import signing_key
from tests.lms.server import Reply, require
from tests.lms.tool import Configuration, refusing

JWT_BEARER = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"


class Tokens(Configuration):
    """The library's tokens cannot be withdrawn, so the tool gets a random name for each."""

    def __init__(self, lms):
        # Always the first key, so that tokens outlast a rotation.
        super().__init__(lms=lms, key=signing_key(0))

    def validate_token(self, token, allowed_scopes=None):
        signed = self.lms.tokens.get(token)
        return signed and super().validate_token(signed, allowed_scopes)


def grant(lms, request):
    form, tokens = request.form_data, Tokens(lms)
    require(form.get("client_assertion_type") == JWT_BEARER, "Wrong client_assertion_type.")
    registered = lms.tool.scopes if lms.tool else []
    scopes = [scope for scope in form.get("scope", "").split() if scope in registered]
    require(scopes, "invalid_scope")
    with refusing():
        granted = tokens.get_access_token(form | {"scope": " ".join(scopes)})
        claims = tokens.check_addressing(form["client_assertion"], audience=lms.token_url)
    require(claims.get("sub") == lms.client_id, "invalid_client")
    name = secrets.token_hex(16)
    lms.tokens[name] = granted["access_token"]
    return Reply.json(granted | {"access_token": name})
