"""Lets Aforo work inside an LMS's frame, and in no other.

A frame of another site gets no ordinary cookie, but most browsers keep partitioned ones for it.
A launch sets one of each kind, and those that come back tell where the page is:

| Ordinary | Partitioned | The page is                                                   |
|----------|-------------|---------------------------------------------------------------|
| Yes      |             | In its own window, or in a frame of the same site             |
| No       | Yes         | In another site's frame, so every cookie must be partitioned  |
| No       | No          | In a frame that keeps no cookies, and needs a window of its own |
"""

from collections.abc import Callable
from datetime import timedelta
from http.cookies import Morsel

from django.http import HttpRequest, HttpResponse

from labs.models import Platform

Handler = Callable[[HttpRequest], HttpResponse]

# In a request's `META`: the sites that may frame the reply, besides those of the platforms.
ALSO_FRAMED_BY = "aforo.also_framed_by"
# And those that its forms may be posted to.
POSTS_TO = "aforo.posts_to"
_ORDINARY, _PARTITIONED = "lms", "lms_frame"
_LASTS = timedelta(days=365)
_NEVER_FRAMED = ("/admin/", "/lti/platforms/", "/operations/")
_POLICY = "Content-Security-Policy"


def set_test_cookies(request: HttpRequest, response: HttpResponse) -> None:
    for name in (_ORDINARY, _PARTITIONED):
        response.set_cookie(
            name, "1", _LASTS, secure=request.is_secure(), httponly=True, samesite="Lax"
        )
    _partition(response.cookies[_PARTITIONED])


def keeps_cookies(request: HttpRequest) -> bool:
    return _ORDINARY in request.COOKIES or _PARTITIONED in request.COOKIES


def is_in_another_site(request: HttpRequest) -> bool:
    return _PARTITIONED in request.COOKIES and _ORDINARY not in request.COOKIES


def middleware(get_response: Handler) -> Handler:
    """It comes first, so that it sees the cookies and the policy that the others set."""

    def framed(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if is_in_another_site(request):
            for name, cookie in response.cookies.items():
                if name != _ORDINARY:
                    _partition(cookie)
        if _may_be_framed(request) and response.status_code < 500:
            _admit_platforms(request, response)
        if sites := request.META.get(POSTS_TO):
            _amend(response, "form-action 'self'", f"form-action 'self' {' '.join(sites)}")
        return response

    return framed


def _partition(cookie: "Morsel[str]") -> None:
    # Before Python 3.14, a cookie has no attribute of this name.
    cookie["secure"], cookie["samesite"] = True, "None; Partitioned"


def _may_be_framed(request: HttpRequest) -> bool:
    """Over plain HTTP, a browser does not say what a request is for."""
    return (
        request.headers.get("Sec-Fetch-Dest", "iframe") in ("iframe", "frame")
        and (keeps_cookies(request) or request.path.startswith("/lti/"))
        and request.resolver_match is not None
        and not request.path.startswith(_NEVER_FRAMED)
    )


def _admit_platforms(request: HttpRequest, response: HttpResponse) -> None:
    registered = Platform.objects.filter(enabled=True).values_list("sites", flat=True)
    sites = {site for own in (*registered, request.META.get(ALSO_FRAMED_BY, ())) for site in own}
    if sites:
        _amend(response, "frame-ancestors 'none'", f"frame-ancestors {' '.join(sorted(sites))}")
        del response["X-Frame-Options"]


def _amend(response: HttpResponse, directive: str, wider: str) -> None:
    response[_POLICY] = response[_POLICY].replace(directive, wider)
