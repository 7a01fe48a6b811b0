"""One keep-alive connection to the site, over a good, a slow or a dropping link."""

import random
import select
import socket
import time
from http.client import HTTPConnection, HTTPResponse

Headers = dict[str, str]


class Link:
    """A good one."""

    def __init__(self, port: int) -> None:
        self.connection = HTTPConnection("127.0.0.1", port, timeout=120)

    def exchange(
        self, path: str, headers: Headers, body: bytes | None
    ) -> tuple[HTTPResponse, bytes]:
        # As a browser does, it notices that the server has closed an idle connection.
        if self.connection.sock and select.select([self.connection.sock], [], [], 0)[0]:
            self.connection.close()
        self.send(path, headers, body)
        reply = self.connection.getresponse()
        return reply, self.read(reply)

    def send(self, path: str, headers: Headers, body: bytes | None) -> None:
        self.connection.request("GET" if body is None else "POST", path, body, headers)

    def send_head(self, path: str, headers: Headers, body: bytes) -> None:
        self.connection.request("POST", path, None, headers | {"Content-Length": str(len(body))})

    def read(self, reply: HTTPResponse) -> bytes:
        return reply.read()

    def close(self) -> None:
        self.connection.close()


class SlowLink(Link):
    """32 kbit/s up and 256 kbit/s down."""

    _STEP, _BYTES_UP, _BYTES_DOWN = 0.25, 1000, 8000

    def send(self, path: str, headers: Headers, body: bytes | None) -> None:
        if self.connection.sock is None:
            # With loopback's large buffers, the server would never have to wait for this reader.
            self.connection.sock = own = socket.socket()
            own.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, self._BYTES_DOWN)
            own.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 1400)
            own.settimeout(self.connection.timeout)
            own.connect((self.connection.host, self.connection.port))
        if body is None:
            super().send(path, headers, body)
            return
        self.send_head(path, headers, body)
        for start in range(0, len(body), self._BYTES_UP):
            time.sleep(self._STEP)
            self.connection.send(body[start : start + self._BYTES_UP])

    def read(self, reply: HTTPResponse) -> bytes:
        pieces = []
        while piece := reply.read(self._BYTES_DOWN):
            pieces.append(piece)
            time.sleep(self._STEP)
        return b"".join(pieces)


class DroppingLink(Link):
    """Half of what it posts is lost once, and sent again on a new connection.

    Either the request stalls halfway, or it arrives and its reply is never read. The old
    connection stays open, as it does when a phone leaves the Wi-Fi.
    """

    def __init__(self, port: int, seed: int) -> None:
        super().__init__(port)
        self.chance = random.Random(seed)
        self.abandoned: list[socket.socket] = []

    def send(self, path: str, headers: Headers, body: bytes | None) -> None:
        if body is not None and self.chance.random() < 0.5:
            self.send_head(path, headers, body)
            self.connection.send(body[: self.chance.choice((len(body) // 2, len(body)))])
            self.abandoned.append(self.connection.sock)
            self.connection = HTTPConnection(
                self.connection.host, self.connection.port, timeout=120
            )
            time.sleep(self.chance.uniform(0, 2))
        super().send(path, headers, body)

    def close(self) -> None:
        super().close()
        for connection in self.abandoned:
            connection.close()
