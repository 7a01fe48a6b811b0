"""What holds for every route of the API."""

from typing import Any

from django.core.exceptions import RequestDataTooBig, ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views.defaults import page_not_found
from rest_framework import serializers, status, views
from rest_framework.exceptions import NotAcceptable, NotFound
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response

_ERRORS = {
    "400": "What is wrong, under the name of each field.",
    "401": "The token is missing or not valid.",
    "403": "This user may not do this.",
    "404": "There is no such thing, or it is not this user's to see.",
    "408": "The request stalled, and nothing of it was used.",
    "413": "The request is too large.",
    "429": "Too many requests. `Retry-After` says how long to wait.",
}


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, RequestDataTooBig):
        detail = {"detail": _("The request is too large.")}
        return Response(detail, status.HTTP_413_REQUEST_ENTITY_TOO_LARGE)
    if isinstance(error, ValidationError):
        error = serializers.ValidationError(serializers.as_serializer_error(error))
    return views.exception_handler(error, context)


class Negotiation(DefaultContentNegotiation):
    """A download has its own type, so a client that asks for it must not get a 406."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except NotAcceptable:
            return renderers[0], renderers[0].media_type


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": NotFound.default_detail}, status=status.HTTP_404_NOT_FOUND)
    return page_not_found(request, exception)


def add_common_errors(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    body = {"application/json": {"schema": {"type": "object"}}}
    for operations in result["paths"].values():
        for operation in operations.values():
            for code, description in _ERRORS.items():
                operation["responses"].setdefault(
                    code, {"description": description, "content": body}
                )
    return result
