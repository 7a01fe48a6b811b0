"""A dry run is asked for in the query or in the body, on every route that has one."""

from collections.abc import Mapping

from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.request import Request

from labs.api.base import Plain

PARAMETER = OpenApiParameter(
    "dry_run", bool, description="Change nothing, and say what would be done."
)


class DryRunChoice(Plain):
    dry_run = serializers.BooleanField(default=False, help_text="The same as in the query.")


def is_asked(request: Request) -> bool:
    """Where the two disagree, nothing is changed."""
    in_query = request.query_params.getlist("dry_run")
    if any(value.lower() not in ("", "0", "false") for value in in_query):
        return True
    body = DryRunChoice(data=request.data if isinstance(request.data, Mapping) else {})
    body.is_valid(raise_exception=True)
    return bool(body.validated_data["dry_run"])
