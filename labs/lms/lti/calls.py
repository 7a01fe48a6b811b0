"""Every request to an LMS: only to its own addresses, for a limited time, and of limited size."""

import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import requests
import urllib3
from pylti1p3.exception import LtiException, LtiServiceException

from hydraulics.general.origins import origin_of
from labs.lms.lti.problems import LtiError
from labs.sheets.grids.grid import storable

LARGEST_REPLY = 16 * 2**20
_CODES = {
    401: "unauthorised",
    404: "missing",
    408: "unavailable",
    409: "newer",
    410: "missing",
    429: "unavailable",
    500: "server_error",
}


class _Guard(requests.adapters.HTTPAdapter):
    """An adapter also sees each redirect."""

    def __init__(self, origins: Collection[str], seconds: float) -> None:
        super().__init__()
        self.origins, self.seconds = origins, seconds

    def send(self, request: requests.PreparedRequest, *args: Any, **options: Any) -> Any:
        origin = origin_of(request.url or "")
        if origin not in self.origins:
            raise LtiError("address", origin)
        deadline = time.monotonic() + self.seconds
        options["timeout"] = (min(self.seconds, 5), self.seconds)
        reply, content = super().send(request, *args, **options), bytearray()
        with reply:
            # A time-out is for each read, and a reply could come a byte at a time.
            while chunk := reply.raw.read1(2**16, decode_content=True):
                content += chunk
                if len(content) > LARGEST_REPLY:
                    raise LtiError("unreadable", f"> {LARGEST_REPLY // 2**20} MB")
                if time.monotonic() > deadline:
                    raise requests.Timeout
        reply._content = bytes(content)
        return reply


def session(origins: Collection[str], seconds: float) -> requests.Session:
    guarded = requests.Session()
    guarded.max_redirects = 3
    guarded.headers["User-Agent"] = "Aforo"
    for scheme in ("http://", "https://"):
        guarded.mount(scheme, _Guard(origins, seconds))
    return guarded


@contextmanager
def failures_named() -> Iterator[None]:
    """Turns whatever a call can raise into an `LtiError`."""
    try:
        yield
    except LtiServiceException as error:
        raise refusal(error.response) from None
    except (
        requests.JSONDecodeError,
        LtiException,
        LookupError,
        AttributeError,
        TypeError,
    ) as error:
        # The library takes a reply's shape on trust.
        raise LtiError("unreadable", storable(str(error))[:200]) from None
    except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
        raise LtiError("unreachable", type(error).__name__) from None


def refusal(reply: requests.Response) -> LtiError:
    status = reply.status_code
    is_page = "html" in reply.headers.get("Content-Type", "")
    words = "" if is_page else " ".join(storable(reply.text[:300]).split()).removeprefix("[]")
    # Canvas slows a client down with a 403.
    is_passing = status > 500 or "Rate Limit Exceeded" in words
    code = "unavailable" if is_passing else _CODES.get(status, "refused")
    return LtiError(code, f"HTTP {status} {words}".strip())
