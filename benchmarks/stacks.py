"""Runs a benchmark on each of the two ways in which a site is set up."""

import sys
import tempfile
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

from benchmarks.figures import Figures
from tests.clusters import Cluster
from tests.sites import Site

STACKS = {
    "sqlite": ("SQLite and the file broker", partial(Site, demo=False)),
    "postgres": ("PostgreSQL and Redis", Cluster),
}


def on_each_stack(name: str, benchmark: Callable[[Any, Figures], None]) -> NoReturn:
    """Or on those that the command line names."""
    missed = False
    for title, stack in (STACKS[key] for key in sys.argv[1:] or STACKS):
        with (
            tempfile.TemporaryDirectory() as directory,
            stack(directory, DJANGO_SETTINGS_MODULE="benchmarks.settings") as site,
        ):
            benchmark(site, figures := Figures(f"{name}: {title}"))
            missed |= figures.missed
    sys.exit(missed)


def seed(site: Any, call: str) -> None:
    done = site.run("shell", "-c", f"from benchmarks import seeding; seeding.{call}")
    assert done.returncode == 0, done.stderr


def errors_logged(site: Any) -> int:
    return sum(
        "ERROR" in line or line.startswith("Traceback")
        for line in site.log.read_text().splitlines()
    )
