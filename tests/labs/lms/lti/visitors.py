"""A browser's part in a launch, with Django's test client."""

import re
from html import unescape

from django.contrib.auth import get_user
from django.test import Client
from django.utils import timezone

from labs.lms import tasks
from labs.models import Activity, Platform


def platform_for(lms, **fields):
    names = ("issuer", "client_id", "login_url", "token_url", "keys_url")
    own = {"name": "Aula", "sites": [lms.url], "deployments": [lms.deployment_id]}
    return Platform.objects.create(**own | {name: getattr(lms, name) for name in names} | fields)


class Visitor(Client):
    def __init__(self, lms):
        super().__init__()
        self.lms = lms

    @property
    def user(self):
        user = get_user(self)
        return user if user.is_authenticated else None

    def begin(self, person, activity=None):
        """Returns the address in the LMS that Aforo sends it to. With no activity, it deep-links."""
        cookie_test = self.post("/lti/login/", self.lms.login_parameters(person, activity))
        return self.get(cookie_test["Location"])["Location"]

    def token(self, person, activity=None, **changes):
        return self.lms.answer(self.begin(person, activity), **changes)

    def launch(self, person, activity=None, **changes):
        return self.post("/lti/launch/", self.token(person, activity, **changes), follow=True)

    def submit(self, page, **fields):
        return self.post(path_of(page), fields, follow=True)


def path_of(page):
    return page.request["PATH_INFO"]


def refusal(page):
    """The code on a refusal's page."""
    found = re.search(r'id="problem">(\w+)<', page.text)
    assert not found or page.status_code == 400
    return found and found[1]


def field(page, name):
    return unescape(re.search(rf'name="{name}" value="([^"]*)"', page.text)[1])


def sweep_after_the_pause():
    Activity.objects.update(rests_until=timezone.now())
    tasks.sweep()
