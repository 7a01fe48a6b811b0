"""The command lines of the web server and the worker, as Python modules."""

import os
import sys
from typing import NoReturn

from django.conf import settings

from config import environment
from labs.accounts.models import SiteSecret


def web(address: str, port: int, workers: int = 1) -> list[str]:
    return ["config.web.granian", address, str(port), str(workers)]


def worker(concurrency: int = 1) -> list[str]:
    pool = "solo" if concurrency == 1 else f"prefork --concurrency {concurrency}"
    return (
        f"celery --quiet --app config worker --pool {pool} "
        "--without-gossip --without-mingle --without-heartbeat"
    ).split()


def share_secret() -> None:
    """Unless one is set, every web process takes the key that the first left in the database."""
    if not environment.text("AFORO_SECRET_KEY"):
        own = {"value": settings.SECRET_KEY}
        os.environ["AFORO_SECRET_KEY"] = SiteSecret.objects.get_or_create(own, pk=1)[0].value


def return_freed_memory() -> None:
    """For the processes that this one starts.

    Left alone, glibc keeps for each thread the most that it ever used, such as a password's 19 MiB.
    """
    os.environ.setdefault("MALLOC_ARENA_MAX", "1")
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(4 * 2**20))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(4 * 2**20))


def become(arguments: list[str]) -> NoReturn:
    """In place of this process, so that a container's signals reach it."""
    os.execv(sys.executable, [sys.executable, "-m", *arguments])
