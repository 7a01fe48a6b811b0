"""The usernames and emails that a list of people gives, as accounts have them."""

import re
from collections.abc import Collection

from labs.accounts.models import FormerEmail, User


def as_username(text: str) -> str:
    """Normalised as the login form does it, or an accent typed apart would be dropped."""
    return re.sub(r"[^\w.@+-]", "", User.normalize_username(text))


def holders_of(addresses: Collection[str]) -> dict[str, User]:
    """A caseless address is its present holder's, or else that of the first who held it."""
    former = FormerEmail.objects.filter(address__in=addresses).select_related("user")
    holders = {own.address: own.user for own in former.order_by("-pk")}
    return holders | {user.email_key: user for user in User.objects.filter(email_key__in=addresses)}
