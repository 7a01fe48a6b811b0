"""A class of 1,000 hands in the full workbook ten times over, on each stack. It takes a while."""

import os
import signal
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

import requests

from benchmarks.figures import Figures, best_times
from benchmarks.stacks import errors_logged, on_each_stack, seed
from tests.clusters import Cluster
from tests.services import wait_for

STUDENTS, AT_ONCE = 1000, 50
ROUNDS, DRAINED = 3, 300
WORKBOOK = (Path(__file__).parents[1] / "tests/fixtures/upao-half-hp.xlsx").read_bytes()
PAGES = {
    "queue": "/assignments/1/",
    "queue by grade": "/assignments/1/?order=lowest&state=to_review",
    "one sheet": "/submissions/50/",
    "class view": "/assignments/1/class/",
    "gradebook": "/assignments/1/gradebook/",
}
# It reads no sheet, so a change in its time is a change in the machine's speed.
CONTROL = "/accounts/"


class Night:
    def __init__(self, site: Any, figures: Figures) -> None:
        self.site, self.figures, self.sent = site, figures, 0
        seed(site, f"enrol({STUDENTS})")
        self.teacher = site.browser("teacher")

    def run(self) -> None:
        self.rush(100)
        few = self.page_times()
        self.report_rush()
        cost_at_1000 = self.report_drain()
        self.rush(10_000 - ROUNDS * DRAINED - self.sent)
        cost = statistics.median(self.cost_of_a_sheet()[0] for _ in range(ROUNDS))
        self.figures.show("cost of a sheet at 10,000 over 1,000", cost / cost_at_1000, most=1.3)
        start = time.perf_counter()
        self.teacher.get(self.site.url + PAGES["class view"])
        self.figures.show(
            "class view at 10,000, first after a change, s", time.perf_counter() - start
        )
        growth = {name: seconds / few[name] for name, seconds in self.page_times().items()}
        drift = growth.pop("control")
        self.figures.show("control page: time at 10,000 over 100", drift)
        for name, own in growth.items():
            self.figures.show(f"{name}: the same, over the control's", own / drift, most=2)
        peak = max(_peak_megabytes(process) for process in self.site.running())
        self.figures.show("largest process, peak MB", peak, most=200)
        self.figures.show("database, KB a sheet", self.database_bytes() / self.sent / 1000)

    def report_rush(self) -> None:
        start = time.perf_counter()
        latencies = self.rush(STUDENTS)
        self.figures.show("rush of 1,000: seconds to the last grade", time.perf_counter() - start)
        cuts = statistics.quantiles(latencies, n=100)
        for percentile in (50, 95, 99):
            self.figures.show(f"rush: p{percentile} of handing in, ms", 1000 * cuts[percentile - 1])
        self.figures.show("rush: errors in the log", errors_logged(self.site), most=0)

    def report_drain(self) -> float:
        rounds = [(*self.cost_of_a_sheet(), self.cost_of_a_trivial_task()) for _ in range(ROUNDS)]
        cost, grading, trivial = (
            float(statistics.median(own)) for own in zip(*rounds, strict=True)
        )
        self.figures.show("trivial tasks a second", 1 / trivial)
        self.figures.show("workbooks graded a second", 1 / grading)
        self.figures.show("share of the trivial task's rate", trivial / grading, least=1 / 3)
        return cost

    def cost_of_a_sheet(self) -> tuple[float, float]:
        """The seconds to receive and grade one, and those to grade it alone."""
        with self.worker_paused():
            start = time.perf_counter()
            self.hand_in(DRAINED)
            receiving = (time.perf_counter() - start) / DRAINED
        self.await_grades()
        latest = f"(SELECT created_at FROM labs_grade ORDER BY id DESC LIMIT {DRAINED}) AS g"
        grading = self.seconds_each(f"SELECT MIN(created_at), MAX(created_at) FROM {latest}")
        return receiving + grading, grading

    def cost_of_a_trivial_task(self) -> float:
        with self.worker_paused():
            seed(self.site, f"send_trivial_tasks({DRAINED})")
        written = "FROM accounts_failure WHERE target = 'written'"
        wait_for(lambda: self.site.query(f"SELECT COUNT(*) {written}")[0][0] == DRAINED, 600)
        return self.seconds_each(f'SELECT MIN("at"), MAX("at") {written}')

    def rush(self, count: int) -> list[float]:
        latencies = self.hand_in(count)
        self.await_grades()
        return latencies

    def hand_in(self, count: int) -> list[float]:
        def one(number: int) -> float:
            start = time.perf_counter()
            reply = requests.post(
                f"{self.site.url}/api/v1/assignments/1/submissions/",
                files={"file": ("sheet.xlsx", WORKBOOK)},
                headers={"Authorization": f"Token s{number % STUDENTS}"},
                timeout=120,
            )
            assert reply.status_code == 202, reply.text
            return time.perf_counter() - start

        self.sent += count
        with ThreadPoolExecutor(AT_ONCE) as pool:
            return list(pool.map(one, range(self.sent - count, self.sent)))

    def await_grades(self) -> None:
        waiting = "SELECT 1 FROM labs_submission WHERE status = 'queued' LIMIT 1"
        deadline = time.monotonic() + 1800
        while self.site.query(waiting) and time.monotonic() < deadline:
            time.sleep(0.5)
        assert self.site.query("SELECT COUNT(*) FROM labs_grade") == [(self.sent,)]

    def page_times(self) -> dict[str, float]:
        def fetch(address: str) -> None:
            assert (
                self.teacher.get(self.site.url + address, allow_redirects=False).status_code == 200
            )

        pages = PAGES | {"control": CONTROL}
        return best_times({name: partial(fetch, address) for name, address in pages.items()}, 9)

    def seconds_each(self, sql: str) -> float:
        first, last = (datetime.fromisoformat(str(at)) for at in self.site.query(sql)[0])
        return (last - first).total_seconds() / (DRAINED - 1)

    def database_bytes(self) -> int:
        size = (
            "pg_database_size(current_database())"
            if isinstance(self.site, Cluster)
            else "page_count * page_size FROM pragma_page_count, pragma_page_size"
        )
        return int(self.site.query(f"SELECT {size}")[0][0])

    @contextmanager
    def worker_paused(self) -> Iterator[None]:
        [worker] = self.site.running("celery")
        os.kill(worker.pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.kill(worker.pid, signal.SIGCONT)


def _peak_megabytes(process: Any) -> float:
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


if __name__ == "__main__":
    on_each_stack("Deadline night", lambda site, figures: Night(site, figures).run())
