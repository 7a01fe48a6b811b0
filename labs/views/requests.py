from django.http import HttpRequest

from labs.accounts.models import User


class UserRequest(HttpRequest):
    """The type of a request that `login_required` has let through."""

    user: User
