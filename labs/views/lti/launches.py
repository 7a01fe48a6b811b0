"""From an LMS's login request to its token. `labs.lms.lti.logins` has the order of the steps."""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_GET

from labs.lms.lti import framing, logins
from labs.lms.lti.configuration import Tool
from labs.lms.lti.problems import LtiError
from labs.models import Launch
from labs.views.lti.refusals import shows_refusals

_STAYS = "lms_stay"


@csrf_exempt
@shows_refusals
def login(request: HttpRequest) -> HttpResponse:
    given = request.POST if request.method == "POST" else request.GET
    platform = logins.platform_asking(given)
    # One that is switched off may still show why.
    request.META[framing.ALSO_FRAMED_BY] = platform.sites
    return _test_cookies(request, logins.begin(platform, given))


@require_GET
@shows_refusals
def own_window(request: HttpRequest, state: str) -> HttpResponse:
    found = logins.find(state=state)
    Launch.objects.filter(pk=found.pk, ticket=None).update(left_its_frame=True)
    return _test_cookies(request, found)


def _test_cookies(request: HttpRequest, launch: Launch) -> HttpResponse:
    response = _see_other(reverse("lti:to-the-lms", args=[launch.state]))
    framing.set_test_cookies(request, response)
    return response


@require_GET
@shows_refusals
def to_the_lms(request: HttpRequest, state: str) -> HttpResponse:
    found = logins.find(state=state)
    can_stay = framing.is_in_another_site(request)
    # Such a frame may also have no storage for what is typed offline. Only its script can tell.
    stays = "stay" in request.GET or _STAYS in request.COOKIES
    if not framing.keeps_cookies(request) or (can_stay and not stays):
        request.META[framing.POSTS_TO] = sorted(found.platform.origins)
        return render(request, "labs/lti/own_window.html", {"launch": found, "can_stay": can_stay})
    response = redirect(logins.authorisation_url(found, Tool.at(request).launch_url))
    logins.mark_browser(request, response, found)
    if can_stay:
        response.set_cookie(_STAYS, "1", path="/lti/", httponly=True)
    return response


@csrf_exempt
@shows_refusals
def launch(request: HttpRequest) -> HttpResponse:
    from labs.lms.lti.verifying import verified

    if "state" not in request.POST:
        raise LtiError("state")
    found = logins.find(state=request.POST.get("state", ""))
    ticket = logins.accept(found, verified(request, found))
    return _see_other(reverse("lti:arrive", args=[ticket]))


def _see_other(path: str) -> HttpResponse:
    return HttpResponseRedirect(path, status=HTTPStatus.SEE_OTHER)
