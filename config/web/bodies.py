"""Receives a request's body in the event loop, where waiting for it costs no thread."""

import asyncio
import errno
import logging
import shutil
from collections.abc import Awaitable, Callable, Mapping
from http import HTTPStatus
from tempfile import SpooledTemporaryFile, gettempdir
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestAborted

logger = logging.getLogger(__name__)

Receive = Callable[[], Awaitable[Mapping[str, Any]]]

# Above the largest thing that is taken: a ZIP of sheets.
LARGEST_REQUEST = 60 * 1024 * 1024
LARGEST_IN_MEMORY = 256 * 1024
# Far below the worst real link. Without it, a byte now and then would keep a request for ever.
SLOWEST_BYTES_A_SECOND = 200
_KEPT_FREE = 500 * 1024 * 1024


def largest_body(content_type: str) -> int:
    """Only a request with files may be larger than what Django reads into memory."""
    has_files = content_type.lower().startswith("multipart/")
    return LARGEST_REQUEST if has_files else int(settings.DATA_UPLOAD_MAX_MEMORY_SIZE)


def spool() -> IO[bytes]:
    return SpooledTemporaryFile(LARGEST_IN_MEMORY)


async def receive_body(
    headers: Mapping[bytes, bytes], receive: Receive, body: IO[bytes]
) -> HTTPStatus | None:
    """Fill `body`, or return why it is refused. Raises `RequestAborted` if the client has left."""
    largest = largest_body(headers.get(b"content-type", b"").decode("latin-1"))
    if int(headers.get(b"content-length", 0)) > largest:
        return HTTPStatus.REQUEST_ENTITY_TOO_LARGE
    now = asyncio.get_running_loop().time
    deadline = now() + settings.STALL_SECONDS
    while True:
        try:
            async with asyncio.timeout_at(deadline):
                message = await receive()
        except TimeoutError:
            return HTTPStatus.REQUEST_TIMEOUT
        if message["type"] == "http.disconnect":
            raise RequestAborted
        piece = message.get("body", b"")
        if body.tell() + len(piece) > largest:
            return HTTPStatus.REQUEST_ENTITY_TOO_LARGE
        try:
            if body.tell() + len(piece) > LARGEST_IN_MEMORY:
                _require_free_space()
            body.write(piece)
        except OSError as error:
            logger.error("An upload could not be written to a temporary file: %s", error)
            return HTTPStatus.SERVICE_UNAVAILABLE
        if not message.get("more_body"):
            return None
        earned = len(piece) / SLOWEST_BYTES_A_SECOND
        deadline = min(deadline + earned, now() + settings.STALL_SECONDS)


def _require_free_space() -> None:
    """Anybody can start many uploads at once, and the database may be on the same disk."""
    disk = shutil.disk_usage(gettempdir())
    if disk.free < min(_KEPT_FREE, disk.total // 10):
        raise OSError(errno.ENOSPC, "The disk is nearly full", gettempdir())
