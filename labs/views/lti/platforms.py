"""For the site's administrator: the LMSs that may launch Aforo, and its keys."""

import json
from urllib.parse import urlsplit

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from hydraulics.general.origins import origin_of
from labs.accounts.models import digest
from labs.forms.platforms import PlatformForm, SiteForm
from labs.lms.lti import framing
from labs.lms.lti.configuration import Tool, usual_addresses
from labs.lms.lti.problems import LtiError
from labs.models import Platform, RegistrationLink, SigningKey
from labs.views.lti.refusals import shows_refusals
from labs.views.requests import UserRequest, posted, superuser_required


@require_safe
def jwks(request: HttpRequest) -> JsonResponse:
    from labs.lms.lti import keys

    return JsonResponse({"keys": keys.published()})


@superuser_required
def platforms(request: UserRequest) -> HttpResponse:
    form = SiteForm(*posted(request))
    if form.is_valid() and "kind" in request.POST:
        query = {"kind": request.POST["kind"], "site": form.cleaned_data["site"]}
        return redirect(reverse("lti:new-platform", query=query))
    if form.is_valid():
        site = origin_of(form.cleaned_data["site"])
        link = request.build_absolute_uri(RegistrationLink.issue(site))
        response = render(request, "labs/lti/link.html", {"link": link, "site": site})
        response["Cache-Control"] = "no-store"
        return response
    context = {
        "form": form,
        "platforms": Platform.objects.all(),
        "key": SigningKey.objects.filter(retired_at=None).first(),
    }
    return render(request, "labs/lti/platforms.html", context)


@superuser_required
def edit(request: UserRequest, pk: int | None = None) -> HttpResponse:
    found = get_object_or_404(Platform, pk=pk) if pk is not None else None
    if found and "delete" in request.POST and not found.identities.exists():
        found.delete()
        return redirect("lti:platforms")
    kind, asked = found.product if found else request.GET.get("kind", ""), SiteForm(request.GET)
    initial = {}
    if not found and asked.is_valid():
        site = asked.cleaned_data["site"]
        initial = {"name": urlsplit(origin_of(site)).netloc, "sites": origin_of(site)}
        initial |= usual_addresses(kind, site)
    form = PlatformForm(*posted(request), instance=found, initial=initial)
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved."))
        return redirect("lti:platforms")
    tool = Tool.at(request)
    context = {
        "title": found or _("Register an LMS"),
        "form": form,
        "platform": found,
        "kind": kind,
        "addresses": [
            (_("Tool URL, and redirection URI"), tool.launch_url),
            (_("Initiate login URL"), tool.login_url),
            (_("Public keyset"), tool.keys_url),
        ],
        "canvas_json": json.dumps(tool.canvas_json(), indent=2, ensure_ascii=False),
    }
    return render(request, "labs/lti/platform.html", context)


@superuser_required
@require_POST
def accept_deployment(request: UserRequest, pk: int) -> HttpResponse:
    found, deployment = get_object_or_404(Platform, pk=pk), request.POST.get("deployment")
    if deployment in found.deployments_to_accept:
        found.deployments.append(deployment)
        found.refused_deployments.remove(deployment)
        found.save(update_fields=["deployments", "refused_deployments"])
        messages.success(request, _("Saved."))
    return redirect("lti:platforms")


@superuser_required
@require_POST
def rotate_key(request: UserRequest) -> HttpResponse:
    from labs.lms.lti import keys

    keys.rotate()
    messages.success(request, _("Aforo signs with a new key. Each LMS fetches it by itself."))
    return redirect("lti:platforms")


@csrf_exempt
@shows_refusals
def register(request: HttpRequest, secret: str) -> HttpResponse:
    """The link's secret stands for a login, which the LMS's frame would not have.

    It asks first, because Moodle loads it twice.
    """
    from labs.lms.lti import registering

    link = RegistrationLink.objects.filter(digest=digest(secret)).first()
    request.META[framing.ALSO_FRAMED_BY] = [link.site] if link else []
    if not (link and link.is_open):
        raise LtiError("link")
    if not (configuration := request.GET.get("openid_configuration")):
        context = {"link": request.build_absolute_uri(request.path), "site": link.site}
        return render(request, "labs/lti/link.html", context)
    platform = None
    if request.method == "POST":
        token = request.GET.get("registration_token", "")
        platform = registering.register(link, Tool.at(request), configuration, token)
    return render(request, "labs/lti/register.html", {"site": link.site, "platform": platform})
