"""From a launch that the LMS has signed to the page that the person came for."""

from django.conf import settings
from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from hydraulics.general.origins import origin_of
from labs.accounts.forms import LoginForm
from labs.accounts.models import User
from labs.forms.platforms import ConnectForm
from labs.lms.lti import activities, logins
from labs.lms.lti.arriving import Arrival
from labs.lms.lti.problems import LtiError
from labs.models import Membership, Role
from labs.views.lti.refusals import shows_refusals
from labs.views.requests import posted, succeeds


def arrival_of(request: HttpRequest, ticket: str) -> Arrival:
    """A ticket logs in once. After that, it is good only while that login lasts."""
    launch = logins.find(ticket=ticket)
    if launch.user_id is None:
        logins.check_browser(request, launch)
    elif launch.user_id != request.user.pk:
        raise LtiError("replay")
    return Arrival(launch)


@require_GET
@shows_refusals
def arrive(request: HttpRequest, ticket: str) -> HttpResponse:
    arrival = arrival_of(request, ticket)
    language = _language_wanted(request, arrival.message.locale)
    with translation.override(language or translation.get_language()):
        response = _admit(request, arrival)
    if language:
        response.set_cookie(settings.LANGUAGE_COOKIE_NAME, language, settings.LANGUAGE_COOKIE_AGE)
    return response


def _language_wanted(request: HttpRequest, locale: str) -> str:
    """The LMS's, unless one has been chosen here."""
    language = locale[:2].lower()
    is_chosen = settings.LANGUAGE_COOKIE_NAME in request.COOKIES
    return language if language in dict(settings.LANGUAGES) and not is_chosen else ""


def _admit(request: HttpRequest, arrival: Arrival) -> HttpResponse:
    if arrival.launch.user_id:
        return _onward(request, arrival)
    # A lab's computer may still have the last student's login.
    if request.user.is_authenticated and request.user != arrival.known_user:
        auth.logout(request)
    arrival.check()
    if arrival.is_unsure:
        return redirect("lti:account", arrival.launch.ticket)
    _log_in(request, arrival)
    return _onward(request, arrival)


def _log_in(request: HttpRequest, arrival: Arrival, proved: User | None = None) -> None:
    auth.login(request, arrival.admit(proved))
    # Logging out of the LMS does not end it, so closing the browser must.
    request.session.set_expiry(0)
    way_back = arrival.message.way_back
    is_framed = request.headers.get("Sec-Fetch-Dest") == "iframe"
    has_one = origin_of(way_back) in arrival.platform.sites and not is_framed
    request.session["way_back_to_the_lms"] = way_back if has_one else ""


def _onward(request: HttpRequest, arrival: Arrival) -> HttpResponse:
    ticket, message = arrival.launch.ticket, arrival.message
    if arrival.lms_course is None:
        return redirect("lti:set-up", ticket)
    if arrival.launch.has_arrived:
        return redirect("lti:pick", ticket) if message.is_deep_linking else redirect("labs:home")
    member = arrival.enrol()
    if message.is_deep_linking:
        return redirect("lti:pick", ticket)
    activity = activities.activity_opened(arrival.lms_course, message)
    if not activity or not (activity.assignment.published or member.is_staff):
        return _without_an_assignment(request, arrival, member)
    page = activity.assignment.get_absolute_url()
    looks_as_a_student = member.is_staff and message.role == Role.STUDENT
    return redirect(f"{page}?preview" if looks_as_a_student else page)


def _without_an_assignment(
    request: HttpRequest, arrival: Arrival, member: Membership
) -> HttpResponse:
    # A link with no assignment and no grade is to the course as a whole.
    needs_one = arrival.message.slug or arrival.message.line_item_url
    if needs_one and member.is_instructor:
        return redirect("lti:pick", arrival.launch.ticket)
    if needs_one:
        messages.info(request, _("This activity is not open yet."))
    elif member.is_instructor:
        hint = _(
            "This link leads to the whole course, and takes no grades. To give it an assignment, "
            "edit it in the LMS and select its content."
        )
        messages.info(request, hint)
    return redirect(member.course if member.is_staff else "labs:home")


@shows_refusals
def account(request: HttpRequest, ticket: str) -> HttpResponse:
    """For an account that only its password can prove to be this person's."""
    arrival = arrival_of(request, ticket)
    arrival.check()
    is_first = arrival.launch.user_id is None
    if not (arrival.is_unsure if is_first else arrival.can_change_account):
        return redirect("lti:arrive", ticket)
    if "new" in request.POST and is_first:
        _log_in(request, arrival)
        return _onward(request, arrival)
    form = LoginForm(request, *posted(request))
    if succeeds(form, lambda: _log_in(request, arrival, form.get_user())):
        return _onward(request, arrival)
    context = {"form": form, "arrival": arrival, "is_first": is_first}
    return render(request, "labs/lti/account.html", context)


@shows_refusals
def course(request: HttpRequest, ticket: str) -> HttpResponse:
    """An instructor's first launch from a course."""
    arrival = arrival_of(request, ticket)
    if arrival.launch.user is None or arrival.lms_course:
        return redirect("lti:arrive", ticket)
    arrival.check()
    form = ConnectForm(arrival, *posted(request))
    if succeeds(form, lambda: arrival.set_up(form.course)):
        return redirect("lti:arrive", ticket)
    return render(request, "labs/lti/set_up.html", {"form": form, "arrival": arrival})
