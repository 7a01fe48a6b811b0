from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from labs.accounts.models import Token, User, digest


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        tokens = Token.objects.select_related("user").filter(user__is_active=True)
        try:
            token = tokens.get(digest=digest(key))
        except Token.DoesNotExist:
            raise AuthenticationFailed from None
        return token.user, token
