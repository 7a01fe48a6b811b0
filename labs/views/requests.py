"""What the views share."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase

from labs.accounts.models import User

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


class UserRequest(HttpRequest):
    """The type of a request that `login_required` has let through."""

    user: User


def posted(request: HttpRequest) -> tuple[Any, ...]:
    """A form's arguments: it is bound only if something was posted."""
    return (request.POST, request.FILES) if request.method == "POST" else ()


def instructor_required(view: View) -> View:
    """For what belongs to no course yet. Within a course, the role there decides."""

    @wraps(view)
    def checked(request: UserRequest, **arguments: Any) -> HttpResponseBase:
        if not request.user.is_instructor:
            raise PermissionDenied
        return view(request, **arguments)

    return cast(View, login_required(checked))
