"""The platform as a test sees it."""

import re
import secrets
from urllib.parse import parse_qsl, urlencode, urlsplit

from tests.lms import messages, pages, registration, services, tokens
from tests.lms.keys import signing_key
from tests.lms.server import RefusedError, Reply, Server, require
from tests.lms.state import Course
from tests.lms.tool import Configuration, Tool

ROUTES = {
    "GET /admin": pages.admin,
    "GET /openid-configuration": registration.configuration,
    "POST /register": registration.register,
    "GET /keys": lambda lms, request: Reply.json(Configuration(lms=lms).get_jwks()),
    "GET /visits/([^/]+)": pages.course,
    "(?:GET|POST) /authorize": pages.authorize,
    "POST /deep-link": pages.deep_link_return,
    "POST /token": tokens.grant,
    **services.ROUTES,
}


def address(path):
    return property(lambda lms: lms.url + path)


class Lms(Server):
    """A platform with one tool. To a browser, `localhost` is another site than 127.0.0.1.

    `tool_keys` is a callable that gives the tool's key set, in place of a request to its address.
    """

    issuer = address("")
    login_url = address("/authorize")
    token_url = address("/token")
    keys_url = address("/keys")
    configuration_url = address("/openid-configuration")
    admin_url = address("/admin")

    def __init__(self, host="localhost", *, page_size=50, tool_keys=None):
        super().__init__(host)
        self.client_id, self.deployment_id = secrets.token_hex(8), "1"
        self.tool, self.tool_keys = None, tool_keys
        self.page_size, self.short_roles = page_size, True
        self.configuration_changes = {}
        self.courses, self.scores, self.content_items = [], [], []
        self.registration_tokens, self.tokens, self.visits = set(), {}, {}
        self._rotations = 0

    def respond(self, request):
        for pattern, view in ROUTES.items():
            if match := re.fullmatch(pattern, f"{request.method} {request.path}"):
                return view(self, request, *match.groups())
        raise RefusedError("No such address.", 404)

    def add_course(self, title, **fields):
        self.courses.append(course := Course(title, **fields))
        return course

    @property
    def key(self):
        return signing_key(self._rotations)

    def rotate_key(self):
        """Signs with a new key, and publishes only that one."""
        self._rotations += 1

    def expire_tokens(self):
        self.tokens.clear()

    def register(self, tool_url):
        """Registers by hand the tool at a site such as http://127.0.0.1:8000."""
        login, launch, keys = (f"{tool_url}/lti/{name}/" for name in ("login", "launch", "jwks"))
        self.tool = Tool(login, launch, keys, redirect_urls=[launch], deep_link_url=launch)

    def registration_url(self, link):
        """Where an administrator's browser goes to register a tool's link dynamically."""
        self.registration_tokens.add(token := secrets.token_hex(16))
        query = {"openid_configuration": self.configuration_url, "registration_token": token}
        return link + ("&" if "?" in link else "?") + urlencode(query)

    def launch_url(self, person, activity, *, frame=True):
        """A page that opens the activity, in an iframe named "tool" or in the whole window."""
        return f"{self.url}/visits/{self._visit(person, activity, frame).hint}"

    def deep_link_url(self, person):
        """A page that starts deep linking for the person's course, in an iframe named "tool"."""
        return self.launch_url(person, None)

    def login_parameters(self, person, activity, *, frame=False):
        """What a browser would post to the tool's login address."""
        return messages.login_parameters(self, self._visit(person, activity, frame))

    def deep_link_parameters(self, person, *, frame=True):
        return self.login_parameters(person, None, frame=frame)

    def answer(self, authorization_url, *, claims=None, without=(), key=None):
        """The form that a browser would post to the tool, after the tool's redirect.

        `claims` are set and those in `without` dropped. Another `key` signs under the ID of the
        platform's own, so that only the signature is wrong.
        """
        require(authorization_url.startswith(f"{self.login_url}?"), "Not this platform's address.")
        parameters = dict(parse_qsl(urlsplit(authorization_url).query))
        return messages.Launch(self, parameters, claims, without, key).form()

    def accept_deep_link(self, jwt):
        """Checks the tool's reply, and returns the activities that were made of it."""
        return messages.accept_deep_link(self, jwt)

    def _visit(self, person, activity, frame):
        visit = messages.Visit(person, (activity or person).course, activity, frame)
        self.visits[visit.hint] = visit
        return visit
