"""`python -m config.web.granian ADDRESS PORT WORKERS` is what `aforo web` and `serve` run."""

import logging
import multiprocessing
import os
import socket
import sys
import threading
from typing import Any

from django.conf import settings
from granian.constants import HTTPModes, Interfaces
from granian.http import HTTP1Settings
from granian.log import LogLevels
from granian.net import SocketSpec  # type: ignore[attr-defined]
from granian.server.mp import MPServer

from config.asgi import application
from config.web.gateway import Gateway
from config.web.open_files import make_room_for_connections
from config.web.warm_up import warm_up

logger = logging.getLogger(__name__)

_IDLE_SECONDS = 30
# With fewer connections than this, a class's idle ones would keep the others waiting.
_FEW_CONNECTIONS = 1000
_IDLE_SECONDS_WITH_FEW = 3
# After each query, a light page waits out a heavy one's turn. Python's own is 5 ms.
_THREAD_TURN_SECONDS = 0.0005


class Server(MPServer):
    def _init_shared_socket(self) -> None:
        """Granian never drops a client that stops reading, so the kernel is told to.

        That needs the listening socket, which on Linux each worker would otherwise make in Rust.
        """
        listening: Any = SocketSpec(self.bind_addr, self.bind_port, self.backlog).build()
        self._shd, self._sso = listening, socket.socket(fileno=listening.get_fd())
        self._sso.set_inheritable(True)
        if hasattr(socket, "TCP_USER_TIMEOUT"):
            milliseconds = 1000 * settings.STALL_SECONDS
            self._sso.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, milliseconds)


def load_in_worker() -> Gateway:
    threading.Thread(target=_end_with_parent, name="parent", daemon=True).start()
    sys.setswitchinterval(_THREAD_TURN_SECONDS)
    # Where a worker is spawned and not forked, it has none of its parent's.
    warm_up()
    application.open_the_pool()
    return application


def _end_with_parent() -> None:
    """A worker whose parent was killed would hold the port, and nothing would ever stop it."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def main(address: str, port: int, workers: int) -> None:
    # Before the workers are forked, so that they share the memory.
    warm_up()
    connections, idle_seconds = make_room_for_connections(), _IDLE_SECONDS
    if connections < _FEW_CONNECTIONS:
        idle_seconds = _IDLE_SECONDS_WITH_FEW
        logger.warning(
            "The limit of open files leaves room for %s connections in each web process. "
            "More will wait their turn. Raise it with `ulimit -n 10000`.",
            connections,
        )
    Server(
        "config.asgi:application",
        address,
        port,
        interface=Interfaces.ASGINL,
        workers=workers,
        # Granian times out only the connections that it knows to be HTTP/1.
        http=HTTPModes.http1,
        http1_settings=HTTP1Settings(1000 * min(idle_seconds, settings.STALL_SECONDS)),
        websockets=False,
        # It counts connections, idle ones too, and not only requests at work.
        backpressure=connections,
        respawn_failed_workers=True,
        workers_kill_timeout=3,
        log_level=LogLevels.error,
    ).serve(target_loader=load_in_worker, wrap_loader=False)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
