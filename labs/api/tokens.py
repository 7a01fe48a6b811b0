from django.contrib.auth import authenticate
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.exceptions import Throttled, ValidationError
from rest_framework.parsers import FormParser
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from labs.accounts.models import Token
from labs.accounts.throttling import WINDOW, TooManyTriesError
from labs.api.base import FILE_OR_JSON, Plain, ViewSet


class LoginSerializer(Plain):
    username = serializers.CharField(write_only=True, max_length=254)
    password = serializers.CharField(write_only=True, trim_whitespace=False)
    name = serializers.CharField(write_only=True, max_length=60, default="")
    token = serializers.CharField(read_only=True)


class TokenView(APIView):
    authentication_classes = []
    permission_classes = [AllowAny]
    parser_classes = [*FILE_OR_JSON, FormParser]

    @extend_schema(request=LoginSerializer, responses=LoginSerializer)
    def post(self, request: Request) -> Response:
        """Exchange a username and a password for a new token: `Authorization: Token …`."""
        login = LoginSerializer(data=request.data)
        login.is_valid(raise_exception=True)
        name = login.validated_data.pop("name")
        try:
            user = authenticate(request._request, **login.validated_data)
        except TooManyTriesError:
            raise Throttled(WINDOW.total_seconds()) from None
        if user is None:
            message = _("The username or the password is not right.")
            raise ValidationError({"non_field_errors": [message]})
        return Response({"token": Token.issue(user, name)})


class TokenSerializer(serializers.ModelSerializer[Token]):
    class Meta:
        model = Token
        fields = ["id", "name", "created_at"]


class TokenViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, ViewSet[Token]):
    """One's own tokens. Deleting one revokes it."""

    serializer_class = TokenSerializer

    def get_queryset(self) -> QuerySet[Token]:
        return Token.objects.filter(user_id=self.user.pk)
