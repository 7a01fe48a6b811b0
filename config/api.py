"""What holds for every route of the API."""

from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.utils.translation import gettext as _
from rest_framework import status, views
from rest_framework.response import Response

_ERRORS = {
    "400": "What is wrong, under the name of each field.",
    "401": "The token is missing or not valid.",
    "403": "This user may not do this.",
    "404": "There is no such thing, or it is not this user's to see.",
    "413": "The request is too large.",
    "429": "Too many requests. `Retry-After` says how long to wait.",
}


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, RequestDataTooBig):
        detail = {"detail": _("The request is too large.")}
        return Response(detail, status.HTTP_413_REQUEST_ENTITY_TOO_LARGE)
    return views.exception_handler(error, context)


def add_common_errors(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    body = {"application/json": {"schema": {"type": "object"}}}
    for operations in result["paths"].values():
        for operation in operations.values():
            for code, description in _ERRORS.items():
                operation["responses"].setdefault(
                    code, {"description": description, "content": body}
                )
    return result
