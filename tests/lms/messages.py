"""What passes through the browser: the login, the signed launch, and the reply to deep linking."""

from dataclasses import dataclass, field
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import jwt
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract

from tests.lms import services
from tests.lms.server import require
from tests.lms.state import Activity, Course, Person, new_id
from tests.lms.tool import DEEP_LINKING, LTI, Configuration, refusing

COURSE_SECTION = "http://purl.imsglobal.org/vocab/lis/v2/course#CourseSection"
FIXED_PARAMETERS = {
    "scope": "openid",
    "response_type": "id_token",
    "response_mode": "form_post",
    "prompt": "none",
}


@dataclass
class Visit:
    """Somebody's click on an activity or, with none, on the button that starts deep linking."""

    person: Person
    course: Course
    activity: Activity | None
    frame: bool
    hint: str = field(default_factory=new_id)

    def target(self, tool):
        if self.activity:
            return self.activity.url or tool.launch_url
        require(tool.deep_link_url, "The tool did not register for deep linking.")
        return tool.deep_link_url


class Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        """Moodle and Canvas post these parameters, where the library would redirect."""
        return dict(parse_qsl(urlsplit(url).query))


def login_parameters(lms, visit):
    login = Login(None, Configuration(lms=lms)).set_launch_url(visit.target(lms.tool))
    login.set_lti_message_hint(visit.hint)
    return login.initiate_login(visit.person.sub)


class Launch(LTIAdvantageMessageLaunchAbstract):
    def __init__(self, lms, parameters, claims=None, without=(), key=None):
        super().__init__(SimpleNamespace(get_data=parameters), Configuration(lms=lms))
        self.lms, self.claims, self.without, self.key = lms, claims or {}, without, key

    def form(self):
        with refusing():
            return self.lti_launch()

    def validate_preflight_response(self, parameters):
        super().validate_preflight_response(parameters)
        # The library checks none of these, and would post the token to any address.
        for name, value in FIXED_PARAMETERS.items():
            require(parameters.get(name) == value, f"{name} is not {value}.")
        require(parameters["redirect_uri"] in self.lms.tool.redirect_urls, "Unknown redirect_uri.")
        self.visit = self.lms.visits.get(parameters.get("lti_message_hint"))
        require(self.visit, "Unknown lti_message_hint.")
        require(parameters.get("login_hint") == self.visit.person.sub, "Wrong login_hint.")

    def prepare_launch(self, parameters):
        lms, visit = self.lms, self.visit
        person, course, activity = visit.person, visit.course, visit.activity
        self.set_launch_url(visit.target(lms.tool))
        self.set_user_data(person.sub, person.roles)
        # The library has no place for given and family names, nor for the student ID.
        self.set_extra_claims(lms.tool.may_know(person))
        self.set_extra_claims({LTI + "lis": {"person_sourcedid": person.lis_person_sourcedid}})
        self.set_launch_context_claim(course.id, [COURSE_SECTION], course.title, course.label)
        self.set_launch_presentation_claim("iframe" if visit.frame else "window")
        self.set_custom_parameters_claim(lms.tool.custom | (activity.custom if activity else {}))
        self.set_nrps(services.members_url(lms, course))
        item = activity and activity.line_item
        item_url = item and services.line_item_url(lms, course, item)
        self.set_ags(services.line_items_url(lms, course), item_url)
        if activity:
            self.set_resource_link_claim(activity.id, title=activity.title)
        else:
            self.set_dl(
                f"{lms.url}/deep-link", accept_types={"ltiResourceLink"}, extra_data=visit.hint
            )

    def generate_launch_request(self):
        form = super().generate_launch_request()
        if self.claims or self.without or self.key:
            form["id_token"] = self.altered(form["id_token"])
        return form

    def altered(self, token):
        """Signed again, because the library sets iat, exp and nonce after all other claims."""
        claims = jwt.decode(token, options={"verify_signature": False}) | self.claims
        for name in self.without:
            del claims[name]
        key = self.key or self.lms.key
        return self._registration.encode_and_sign(
            claims, key.private, jwt.get_unverified_header(token)
        )

    def render_launch_form(self, launch_data):
        return {"id_token": launch_data["id_token"], "state": launch_data["state"]}


def accept_deep_link(lms, token):
    configuration = Configuration(lms=lms)
    with refusing():
        items = configuration.validate_deeplinking_resp({"JWT": token})
        claims = configuration.check_addressing(token, audience=lms.issuer)
    require(claims.get(LTI + "version") == "1.3.0", "Wrong version.")
    require(claims.get(LTI + "deployment_id") == lms.deployment_id, "Wrong deployment_id.")
    visit = lms.visits.get(claims.get(DEEP_LINKING + "data"))
    require(visit, "The reply does not return the request's data.")
    lms.content_items += items
    return [add_activity(visit.course, item) for item in items]


def add_activity(course, item):
    custom = item.get("custom", {})
    require(all(isinstance(value, str) for value in custom.values()), "Custom values are text.")
    title, url = item.get("title", ""), item.get("url", "")
    activity = course.add_activity(title, maximum=None, custom=custom, url=url)
    if "lineItem" in item:
        described = {"label": title, "resourceLinkId": activity.id} | item["lineItem"]
        activity.line_item = services.add_line_item(course, described)
    return activity
