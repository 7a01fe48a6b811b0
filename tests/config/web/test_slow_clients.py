"""Clients on bad links, against the real server."""

import io
import json
import re
import select
from contextlib import ExitStack
from http.client import HTTPResponse

import psutil
import pytest
import requests

from tests import samples
from tests.services import wait_for
from tests.sites import Site

pytestmark = pytest.mark.xdist_group("slow clients")

MB = 1024 * 1024
MULTIPART = "Content-Type: multipart/form-data; boundary=b"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Site(
        tmp_path_factory.mktemp("site"), flags=["--workers", "1"], AFORO_STALL_SECONDS="600"
    ) as site:
        yield site
        assert "Traceback" not in site.log.read_text()


@pytest.fixture(scope="module")
def impatient(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("site"), demo=False, AFORO_STALL_SECONDS="2") as site:
        yield site
        assert "Traceback" not in site.log.read_text()


def head(line, *headers):
    return "\r\n".join((f"{line} HTTP/1.1", "Host: 127.0.0.1", *headers, "", "")).encode()


def reply_to(connection):
    reply = HTTPResponse(connection)
    reply.begin()
    return reply.status, reply.read().decode()


def open_connections(site):
    sockets = (own for process in site.running("granian") for own in process.net_connections())
    return sum(
        own.laddr.port == site.port and own.status == psutil.CONN_ESTABLISHED for own in sockets
    )


LARGE_DOWNLOAD = head("GET /static/plotly.min.js") * 4


def test_pages_answer_beside_forty_stalled_uploads_and_forty_stalled_downloads(site):
    student = site.client()
    sheet = b"path,Q (L/s),h1 (cm),h2 (cm)\n3,0.709,80.4,69.2\n" + b" " * (9 * MB)
    large = student.submit(sheet).json()["id"]
    token = f"Authorization: {student.headers['Authorization']}"
    upload = head(
        "POST /api/v1/assignments/1/submissions/", token, MULTIPART, f"Content-Length: {MB}"
    )
    worker = site.running("granian")[-1]
    threads, memory = worker.num_threads(), worker.memory_info().rss
    with ExitStack() as stalled:
        for _ in range(40):
            stalled.enter_context(site.connect(upload + b"-" * (MB // 2)))
        for request in [LARGE_DOWNLOAD, head(f"GET /api/v1/submissions/{large}/file/", token)] * 20:
            assert stalled.enter_context(site.connect(request)).recv(12) == b"HTTP/1.1 200"

        assert site.browser("student2").get(f"{site.url}/assignments/1/form/", timeout=30).ok
        receipt = student.submit(samples.content(samples.WORKBOOK))
        assert student.outcome(receipt.json()["id"])["status"] == "graded"
        assert open_connections(site) >= 80
        assert worker.num_threads() <= threads + 4
        # Held whole, those replies would take 280 MB.
        assert worker.memory_info().rss < memory + 200 * MB


@pytest.mark.parametrize("kind", ["json", "multipart", "form"])
def test_a_chunked_request_is_read_whole(site, kind):
    fields = {"username": "student", "password": "demo password"}
    body = {
        "json": {"json": fields},
        "form": {"data": fields},
        "multipart": {"data": fields, "files": {"x": b"x" * MB}},
    }[kind]
    whole = requests.Request("POST", f"{site.url}/api/v1/auth/token/", **body).prepare()
    content = io.BytesIO(whole.body if isinstance(whole.body, bytes) else whole.body.encode())
    pieces = iter(lambda: content.read(len(whole.body) // 7), b"")
    reply = requests.post(
        whole.url, pieces, headers={"Content-Type": whole.headers["Content-Type"]}, timeout=30
    )
    assert reply.request.headers["Transfer-Encoding"] == "chunked"
    assert "token" in reply.json()


@pytest.mark.parametrize("framing", ["Content-Length: 9999", "Transfer-Encoding: chunked"])
def test_a_request_that_is_cut_short_is_not_acted_on(site, framing):
    """What did arrive is a whole form, and would be taken for one."""
    count = "SELECT COUNT(*) FROM accounts_token"
    before, body = site.query(count), b"username=student&password=demo+password"
    if "chunked" in framing:
        body = b"%x\r\n%s\r\n" % (len(body), body)
    kind = "Content-Type: application/x-www-form-urlencoded"
    site.connect(head("POST /api/v1/auth/token/", kind, framing) + body).close()
    site.client()
    assert site.query(count) == [(before[0][0] + 1,)]


@pytest.mark.parametrize(
    ("kind", "size"), [(MULTIPART, 60 * MB + 1), ("Content-Type: application/json", 3 * MB)]
)
def test_an_oversized_request_is_refused_before_its_first_byte(site, kind, size):
    request = head(
        "POST /api/v1/auth/token/", kind, f"Content-Length: {size}", "Accept-Language: es"
    )
    with site.connect(request) as connection:
        status, text = reply_to(connection)
    assert status == 413
    assert "El límite es de 60 MB con archivos y de 2,5 MB" in json.loads(text)["detail"]


def test_a_chunked_request_is_refused_as_soon_as_it_passes_the_limit(site):
    with site.connect(head("POST /join/", "Transfer-Encoding: chunked")) as connection:
        connection.sendall(b"%x\r\n" % (3 * MB) + b"x" * (5 * MB // 2 + 1))
        assert reply_to(connection)[0] == 413


def test_a_large_reply_arrives_whole(site):
    student, sheet = (
        site.client(),
        b"path,Q (L/s),h1 (cm),h2 (cm)\n3,0.709,80.4,69.2\n" + bytes(range(32, 127)) * 9000,
    )
    assert student.get(f"submissions/{student.submit(sheet).json()['id']}/file/").content == sheet


def test_a_stalled_upload_is_told_so_and_dropped(impatient):
    with impatient.connect(
        head("POST /join/", MULTIPART, "Content-Length: 9999") + b"--b"
    ) as connection:
        status, text = reply_to(connection)
        assert (status, re.search("<h1>(.*)</h1>", text)[1]) == (
            408,
            "The connection stalled while sending.",
        )
        assert connection.recv(1) == b""


@pytest.mark.parametrize(("piece", "status"), [(b"x", 408), (b"x" * 500, 403)])
def test_a_slow_upload_may_outlast_the_time_out_but_a_trickle_may_not(impatient, piece, status):
    """403 is the CSRF check's, so Django got the request."""
    with impatient.connect(head("POST /join/", f"Content-Length: {12 * len(piece)}")) as connection:
        for _ in range(12):
            if not select.select([connection], [], [], 0.3)[0]:
                connection.sendall(piece)
        assert reply_to(connection)[0] == status


@pytest.mark.parametrize(
    "sent",
    [b"", b"GET / HTTP/1.1\r\nHo", head("GET /health/"), LARGE_DOWNLOAD],
    ids=["nothing", "half a header", "idle", "unread"],
)
def test_a_silent_connection_is_dropped(impatient, sent):
    with impatient.connect(sent):
        wait_for(lambda: open_connections(impatient))
        assert wait_for(lambda: not open_connections(impatient), 20)
