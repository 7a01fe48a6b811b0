"""HTTP on loopback, in a thread, with a log of requests and faults to order."""

import json
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


class RefusedError(Exception):
    """The tool sent something that a platform would not take."""

    def __init__(self, reason, status=400):
        super().__init__(reason)
        self.status = status


def require(condition, reason, status=400):
    if not condition:
        raise RefusedError(reason, status)


@dataclass
class Request:
    """Its attributes have the names that lti1p3platform reads."""

    method: str
    path: str
    get_data: dict
    headers: Message = field(repr=False)
    body: bytes = field(repr=False)
    status: int | None = None
    refusal: str = ""

    @property
    def form_data(self):
        return dict(parse_qsl(self.body.decode()))

    @property
    def json(self):
        try:
            return json.loads(self.body)
        except ValueError as error:
            raise RefusedError("The body is not JSON.") from error


@dataclass
class Reply:
    body: str
    status: int = 200
    content_type: str = "text/html; charset=utf-8"
    headers: dict = field(default_factory=dict)

    @classmethod
    def json(cls, data, status=200, content_type="application/json", headers=None):
        return cls("" if data is None else json.dumps(data), status, content_type, headers or {})


@dataclass
class Fault:
    path: str
    reply: Reply | None = None
    drops_reply: bool = False
    delay: float = 0


class Server:
    """Subclasses say in `respond` what a request gets."""

    def __init__(self, host):
        self.host, self.port = host, 0
        self.requests = []
        self._faults = []
        self._crashes = []
        self._one_at_a_time = threading.Lock()
        self._listener = None

    @property
    def url(self):
        return f"http://{self.host}:{self.port}"

    def respond(self, request):
        raise NotImplementedError

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *exception):
        self.stop()
        # The tool would take a bug of this package for an outage, and the test might pass.
        if self._crashes:
            raise self._crashes[0]

    def start(self):
        """Listens on a free port, or again on the port that it had."""
        self._listener = ThreadingHTTPServer(("127.0.0.1", self.port), Handler)
        self._listener.serve = self._serve
        self._stopped = threading.Event()
        self.port = self._listener.server_port
        threading.Thread(target=self._listener.serve_forever, args=[0.005], daemon=True).start()

    def stop(self):
        if self._listener:
            self._stopped.set()
            self._listener.shutdown()
            self._listener.server_close()
            self._listener = None

    def fail_next(self, status, times=1, path="", headers=None):
        """The next requests with `path` in their path get `status`, and change nothing."""
        reply = Reply.json({"error": "A failure ordered by the test."}, status, headers=headers)
        self._faults += [Fault(path, reply=reply) for _ in range(times)]

    def drop_next_reply(self, path="/scores"):
        """The request takes effect, but the connection closes with no reply."""
        self._faults.append(Fault(path, drops_reply=True))

    def delay_next_reply(self, seconds, path=""):
        self._faults.append(Fault(path, delay=seconds))

    def _serve(self, request):
        # A browser may hold a connection that it opened before the stop.
        if self._stopped.is_set():
            return None
        with self._one_at_a_time:
            self.requests.append(request)
            fault = self._take_fault(request.path)
            reply = fault.reply or self._reply_to(request)
            request.status = reply.status
        stopped = self._stopped.wait(fault.delay)
        return None if fault.drops_reply or stopped else reply

    def _take_fault(self, path):
        for position, fault in enumerate(self._faults):
            if fault.path in path:
                return self._faults.pop(position)
        return Fault(path)

    def _reply_to(self, request):
        try:
            return self.respond(request)
        except RefusedError as refusal:
            request.refusal = str(refusal)
            return Reply.json({"error": request.refusal}, refusal.status)
        except Exception as crash:
            self._crashes.append(crash)
            return Reply.json({"error": repr(crash)}, 500)


class Handler(BaseHTTPRequestHandler):
    def answer(self):
        address = urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        query = dict(parse_qsl(address.query))
        reply = self.server.serve(Request(self.command, address.path, query, self.headers, body))
        if reply:
            with suppress(ConnectionError):
                self.write(reply)

    do_GET = do_POST = do_PUT = do_DELETE = answer  # noqa: N815

    def write(self, reply):
        content = reply.body.encode()
        self.send_response(reply.status)
        headers = {"Content-Type": reply.content_type, "Content-Length": len(content)}
        for name, value in (headers | reply.headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *arguments):
        """The log is `Server.requests`."""
