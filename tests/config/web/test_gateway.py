"""The ASGI application, called as a server calls it."""

import asyncio
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connections
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.utils import timezone

from config.web.gateway import Gateway
from hydraulics.catalogues import load_shipped
from labs.accounts.models import Token
from tests import factories


async def call(gateway, path, body=b"", query=b"", **headers):
    """The reply's status and body."""
    scope = {"type": "http", "method": "POST", "path": path, "query_string": query}
    scope["headers"] = [
        (name.replace("_", "-").encode(), text.encode())
        for name, text in (headers | {"host": "localhost"}).items()
    ]
    sent = []

    async def receive():
        return {"type": "http.request", "body": body}

    async def send(message):
        sent.append(message)

    await gateway(scope, receive, send)
    return sent[0]["status"], b"".join(message.get("body", b"") for message in sent)


def run(coroutine):
    """In a thread of its own, because Playwright may have a loop in this one."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(asyncio.run, coroutine).result()


def test_a_sheet_that_waits_for_a_thread_past_the_deadline_is_not_late(transactional_db):
    load_shipped()
    course = factories.course()
    assignment, student = factories.assignment(course), factories.member(course, "ana").user
    gateway, free = Gateway(), threading.Event()
    gateway.threads = ThreadPoolExecutor(1)
    gateway.threads.submit(free.wait)
    headers = {"authorization": f"Token {Token.issue(student)}", "content_type": MULTIPART_CONTENT}
    body = encode_multipart(BOUNDARY, {"file": SimpleUploadedFile("a.csv", factories.pipe_sheet())})

    async def hand_in_while_busy():
        path = f"/api/v1/assignments/{assignment.pk}/submissions/"
        waiting = asyncio.create_task(call(gateway, path, body, **headers))
        await asyncio.sleep(0.01)
        deadline = timezone.now()
        free.set()
        return deadline, await waiting

    deadline, (status, text) = run(hand_in_while_busy())
    gateway.threads.submit(connections.close_all).result()
    assert status == 202, text
    assert deadline - timedelta(minutes=1) < assignment.submissions.get().received_at < deadline


@pytest.mark.parametrize(
    ("total_mb", "free_mb", "size", "status"),
    [
        (100_000, 499, 500_000, 503),
        (100_000, 501, 500_000, 403),
        (100_000, 0, 1000, 403),
        (256, 200, 500_000, 403),
    ],
)
def test_large_uploads_leave_room_on_the_disk(
    transactional_db, monkeypatch, total_mb, free_mb, size, status
):
    """403 is the CSRF check's, so Django got the request."""
    monkeypatch.setattr(
        shutil,
        "disk_usage",
        lambda path: SimpleNamespace(total=total_mb * 2**20, free=free_mb * 2**20),
    )
    gateway = Gateway()
    answered, page = run(call(gateway, "/join/", b"x" * size))
    gateway.threads.submit(connections.close_all).result()
    assert (answered, b"no room for this upload" in page) == (status, status == 503)


def test_a_query_that_is_not_utf8_is_a_bad_request(transactional_db):
    assert run(call(Gateway(), "/", query=b"q=\xff"))[0] == 400
