"""Keeps the embedded server's processes running, and stops them together."""

import ctypes
import logging
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self

logger = logging.getLogger(__name__)

_PR_SET_PDEATHSIG = 1
_GRACE_SECONDS = 10


class Supervisor:
    """Runs each of `commands`, the arguments of a Python module, until it is asked to stop."""

    def __init__(self, commands: Mapping[str, Sequence[str]], directory: Path) -> None:
        self.commands, self.directory = commands, directory
        self.processes: dict[str, subprocess.Popen[bytes]] = {}
        self.stopping = False

    def __enter__(self) -> Self:
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), self._ask_to_stop)
        for name in self.commands:
            self._start(name)
        return self

    def __exit__(self, *exception: object) -> None:
        for process in self.processes.values():
            process.terminate()
        for process in self.processes.values():
            try:
                process.wait(_GRACE_SECONDS)
            except subprocess.TimeoutExpired:
                process.kill()

    def wait(self, seconds: float) -> bool:
        """Let time pass. False once a signal has asked for the end."""
        end = time.monotonic() + seconds
        while not self.stopping and time.monotonic() < end:
            time.sleep(0.05)
        return not self.stopping

    def dead(self) -> list[str]:
        return [name for name, process in self.processes.items() if process.poll() is not None]

    def revive(self) -> None:
        for name in self.dead():
            logger.warning("The %s process ended. Starting it again.", name)
            self._start(name)

    def _start(self, name: str) -> None:
        self.processes[name] = subprocess.Popen(
            [sys.executable, "-m", *self.commands[name]],
            cwd=self.directory,
            stdin=subprocess.DEVNULL,
            preexec_fn=_end_with_parent if sys.platform == "linux" else None,
        )

    def _ask_to_stop(self, *signal_and_frame: object) -> None:
        self.stopping = True


def _end_with_parent() -> None:
    """Otherwise a killed supervisor would leave a server behind that holds the port."""
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
