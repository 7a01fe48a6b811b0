import logging
from functools import wraps
from http import HTTPStatus
from typing import Any, cast

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from labs.lms.lti.problems import LtiError
from labs.views.requests import View

logger = logging.getLogger(__name__)


def shows_refusals(view: View) -> View:
    """For a step of a launch or of a registration."""

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        try:
            return view(request, **arguments)
        except LtiError as error:
            logger.info("Refused an LTI request: %s", error)
            status = HTTPStatus.BAD_REQUEST
            return render(request, "labs/lti/refused.html", {"problem": error}, status=status)

    return cast(View, never_cache(guarded))
