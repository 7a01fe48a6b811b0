"""Links that set a password."""

from typing import Any

from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from labs.accounts.models import User


class _Generator(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        """An instructor's link for a student dies once that account can do anything more."""
        roles = sorted((member.course_id, member.role) for member in user.memberships.all())
        rights = (user.is_instructor, user.is_staff, user.is_superuser, roles)
        return f"{super()._make_hash_value(user, timestamp)}{rights}"


tokens = _Generator()


def link_for(user: User) -> str:
    """The path of a link that works once."""
    uid = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("accounts:set-password", args=[uid, tokens.make_token(user)])
