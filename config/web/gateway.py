"""The ASGI application. A thread gets a whole request, and is free once it has made the reply.

Django's own ASGI handler also takes the body first. But it starts a thread for each request, with
no bound, and keeps that thread and its database connection until the client has read the reply.
"""

import asyncio
import logging
import threading
from collections.abc import Awaitable, Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import IO, Any

from django.core import signals
from django.core.exceptions import RequestAborted
from django.core.handlers.asgi import ASGIRequest
from django.core.handlers.base import BaseHandler
from django.db import Error, connection
from django.http import HttpResponseBadRequest, HttpResponseBase
from django.utils import timezone

from config.web.bodies import LARGEST_IN_MEMORY, Receive, receive_body, spool
from labs.views.requests import ARRIVED_AT

logger = logging.getLogger(__name__)

Send = Callable[[Mapping[str, Any]], Awaitable[None]]

# The pool of database connections too: these threads never end, and each keeps one.
THREADS = 4
# In a request's `META`: the status to answer with, because its body was not taken.
REFUSED = "aforo.refused"


class Gateway(BaseHandler):
    def __init__(self) -> None:
        self.load_middleware()
        self.threads = ThreadPoolExecutor(THREADS, "request")

    def open_the_pool(self) -> None:
        """Start every thread, with its connection, so that too low a limit shows at the start."""
        together = threading.Barrier(THREADS)

        def connect() -> None:
            together.wait()
            try:
                connection.ensure_connection()
            except Error as error:
                logger.warning("Each request will try the database again: %s", error)

        for _ in range(THREADS):
            self.threads.submit(connect)

    async def __call__(self, scope: dict[str, Any], receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            raise ValueError(f"Aforo serves HTTP, and not {scope['type']}.")
        with suppress(RequestAborted), spool() as content:
            with spool() as body:
                refused = await receive_body(dict(scope["headers"]), receive, body)
                meta = {REFUSED: refused, ARRIVED_AT: timezone.now()}
                response = await asyncio.get_running_loop().run_in_executor(
                    self.threads, self._respond, scope, meta, body, content
                )
            await _send(response, content, send)

    def _respond(
        self, scope: dict[str, Any], meta: dict[str, Any], body: IO[bytes], content: IO[bytes]
    ) -> HttpResponseBase:
        """Run Django, and leave the response's body in `content`."""
        signals.request_started.send(sender=type(self), scope=scope)
        try:
            request = ASGIRequest(scope, body)
        except UnicodeDecodeError:
            return HttpResponseBadRequest()
        # A chunked request states no length, and Django's parsers would take it for empty.
        request.META |= meta | {"CONTENT_LENGTH": str(body.tell())}
        body.seek(0)
        response: Any = self.get_response(request)
        try:
            for piece in response:
                content.write(piece)
        finally:
            response.close()
        return response  # type: ignore[no-any-return]


async def _send(response: HttpResponseBase, content: IO[bytes], send: Send) -> None:
    cookies = [("Set-Cookie", cookie.OutputString()) for cookie in response.cookies.values()]
    headers = [(k.encode("ascii"), v.encode("latin-1")) for k, v in (*response.items(), *cookies)]
    await send({"type": "http.response.start", "status": response.status_code, "headers": headers})
    left = content.tell()
    content.seek(0)
    while left > LARGEST_IN_MEMORY:
        piece = content.read(LARGEST_IN_MEMORY // 4)
        left -= len(piece)
        await send({"type": "http.response.body", "body": piece, "more_body": True})
    await send({"type": "http.response.body", "body": content.read()})
