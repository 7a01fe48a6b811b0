from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.authtoken.views import ObtainAuthToken
from rest_framework.decorators import action
from rest_framework.exceptions import PermissionDenied
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from hydraulics.api.json import JSONParser
from labs import access
from labs.api import serializers
from labs.handing_in import hand_in
from labs.models import Assignment, Role, Submission, Upload
from labs.presentation import wording
from labs.procedures.notices import Say, UnreadableError
from labs.sheets.files import LARGEST_FILE
from labs.sheets.grid import storable
from labs.sheets.json_rows import read_rows

_ROW = {"label": "3", "length": 1.78, "diameter": 0.028, "flow": 0.000709, "h1": 0.804, "h2": 0.692}
_SHEET_EXAMPLE = OpenApiExample(
    "Rows",
    {"tables": [{"procedure": "friction", "rows": [_ROW | {"f_experimental": 0.026}]}]},
    request_only=True,
)


class TokenView(ObtainAuthToken):
    """Exchange a username and a password for the token of `Authorization: Token …`."""

    authentication_classes = []


class AssignmentViewSet(viewsets.ReadOnlyModelViewSet[Assignment]):
    """The assignments of the user's courses."""

    serializer_class = serializers.AssignmentSerializer
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[Assignment]:
        return access.assignments(self.request.user)

    @extend_schema(
        request=serializers.SheetSerializer,
        responses={202: serializers.ReceiptSerializer},
        examples=[_SHEET_EXAMPLE],
    )
    @action(detail=True, methods=["post"], parser_classes=[JSONParser, MultiPartParser])
    def submissions(self, request: Request, pk: str) -> Response:
        """Hand in a sheet. It is graded in the background: poll the submission for its report."""
        assignment = self.get_object()
        student = access.membership(request.user, assignment.course)
        if student is None or student.role != Role.STUDENT:
            raise PermissionDenied(_("Only the course's students can hand in."))
        sheet = serializers.SheetSerializer(data=request.data)
        sheet.is_valid(raise_exception=True)
        fields = sheet.validated_data
        try:
            source = _source(fields, assignment, student.user_id)
        except UnreadableError as unreadable:
            errors = wording.notices_json(unreadable.errors)
            return Response({"errors": errors}, status.HTTP_400_BAD_REQUEST)
        submission = hand_in(
            assignment, student, written=fields, token=fields.get("token", ""), **source
        )
        return Response(serializers.ReceiptSerializer(submission).data, status.HTTP_202_ACCEPTED)


def _source(fields: dict[str, Any], assignment: Assignment, user_id: int) -> dict[str, Any]:
    if "tables" in fields:
        return {"cells": read_rows(fields["tables"])}
    file = fields["file"]
    if file.size > LARGEST_FILE:
        raise UnreadableError(Say.FILE_TOO_LARGE.at("file"))
    name, content = storable(file.name), file.read()
    return {
        "upload": Upload(assignment=assignment, uploaded_by_id=user_id, name=name, content=content)
    }


class SubmissionViewSet(mixins.RetrieveModelMixin, viewsets.GenericViewSet[Submission]):
    """A submission, for its authors and the course's staff."""

    serializer_class = serializers.SubmissionSerializer
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[Submission]:
        visible = access.submissions(self.request.user).defer("cells")
        return visible.select_related("assignment__course", "grade")
