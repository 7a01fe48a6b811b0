"""How `aforo grade` grows with a sheet's length, and what a file past the limits costs it."""

import io
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import django
import xlsxwriter

from benchmarks.figures import Figures, best_times
from tests.sites import AFORO, clean_environment

HEADER = ["path", "V (L)", "t (s)", "h1 (cm)", "h2 (cm)", "v (m/s)", "Re", "f exp", "f theory"]
# A child starts from its parent's peak, so a small process starts it.
PEAK_OF = """import resource, subprocess, sys
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)"""
Rows = Iterator[list[str | float]]


def one_table(count: int) -> Rows:
    yield [*HEADER]
    for row in range(count):
        # Naming a slip costs more than a tick, so every length has one in each five rows.
        factor = 0.026 if row % 5 else 0.0065
        yield [3, 20, 28.2 + row / 100_000, 80.4, 69.2, 1.151, 24_732, factor, 0.025]


def many_tables(count: int) -> Rows:
    for _ in range(count // 5):
        yield ["T (°C)", 10]
        yield from one_table(5)
        yield []


def as_csv(rows: Rows) -> bytes:
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def as_xlsx(rows: Rows, stray: str = "") -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        tab = book.add_worksheet()
        for number, row in enumerate(rows):
            tab.write_row(number, 0, row)
        if stray:
            tab.write(stray, "x")
    return output.getvalue()


def grade(path: Path, status: int = 0) -> float:
    """The process's peak memory, in MB."""
    command = [sys.executable, "-c", PEAK_OF, AFORO, "grade", path, "--bench", "upao", "--json"]
    ended = subprocess.run(command, capture_output=True, env=clean_environment(), check=False)
    assert ended.returncode == status
    return int(ended.stdout) / 1024


def main(directory: Path) -> None:
    def saved(content: bytes) -> Path:
        path = directory / str(hash(content))
        path.write_bytes(content)
        return path

    django.setup()
    from tests import samples

    figures = Figures("Reading and marking")
    kinds: dict[str, Callable[[int], bytes]] = {
        "CSV": lambda count: as_csv(one_table(count)),
        "xlsx": lambda count: as_xlsx(one_table(count)),
        "CSV in tables of five rows": lambda count: as_csv(many_tables(count)),
    }
    for name, write in kinds.items():
        sheets = {count: write(count) for count in (500, 5000)}
        times = best_times({n: partial(samples.grade, sheet) for n, sheet in sheets.items()}, 2)
        figures.show(f"{name}: time of 5,000 rows over 500", times[5000] / times[500], most=13)
        figures.show(f"{name}: 5,000 rows, seconds", times[5000])
        figures.show(f"{name}: 5,000 rows, peak MB", grade(saved(sheets[5000])), most=300)
    too_large = {
        "a stray cell in Z1048576": as_xlsx(one_table(5), stray="Z1048576"),
        "200,000 rows": as_csv(one_table(200_000)),
        "10 MB of commas": b"," * 10_000_000,
        "10 MB of line ends": b"1" + b"\n" * 10_000_000,
    }
    for name, content in too_large.items():
        start = time.perf_counter()
        figures.show(f"refusing {name}: peak MB", grade(saved(content), status=2), most=300)
        figures.show(f"refusing {name}: seconds", time.perf_counter() - start)
    figures.exit()


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
