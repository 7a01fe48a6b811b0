"""Ten minutes of bursts and pauses, on each stack. Nothing may pile up."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from typing import Any

from benchmarks.browser import Browser
from benchmarks.figures import Figures
from benchmarks.journeys import Instructor, Student
from benchmarks.links import DroppingLink, Link
from benchmarks.stacks import errors_logged, on_each_stack, seed
from tests.clusters import Cluster

MINUTES, BURST = 10, 40
_STALLED = b"POST /join/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: 999999\r\n\r\n" + bytes(
    300_000
)
_UNREAD = b"GET /static/plotly.min.js HTTP/1.1\r\nHost: localhost\r\n\r\n"


class Soak:
    """Each minute has one burst. The pause after it outlasts a server's usual idle time-outs."""

    def __init__(self, site: Any, figures: Figures) -> None:
        self.site, self.figures = site, figures
        seed(site, f"enrol_with_workbooks({MINUTES * BURST})")

    def run(self) -> None:
        start, readings = time.monotonic(), []
        for minute in range(MINUTES):
            self.burst(range(minute * BURST, (minute + 1) * BURST))
            time.sleep(max(start + 60 * (minute + 1) - time.monotonic(), 5))
            readings.append(self.in_use())
        for name, first in readings[0].items():
            last = readings[-1][name]
            most = 1.1 if name == "memory, MB" else 1
            label = f"{name}: {last} at the end, over {first} after a minute"
            self.figures.show(label, last / first, most=most)
        self.figures.show("errors in the log", errors_logged(self.site), most=0)

    def burst(self, numbers: range) -> None:
        """These students do a whole lab at once, beside stalled clients. Then comes a review."""
        with ExitStack() as stalled, ThreadPoolExecutor(len(numbers)) as pool:
            for request in [_STALLED, _UNREAD] * 10:
                stalled.enter_context(self.site.connect(request))
            list(pool.map(self.attend, numbers))
        instructor = Instructor(Browser(Link(self.site.port)))
        instructor.review_one(0)
        instructor.see_the_class()
        instructor.browser.link.close()

    def attend(self, number: int) -> None:
        port = self.site.port
        link = Link(port) if number % 10 else DroppingLink(port, number)
        student = Student(number, Browser(link), 0, self.site.directory)
        student.open_the_form()
        for _ in range(5):
            student.type_a_cell()
        student.hand_in()
        link.close()

    def in_use(self) -> dict[str, int]:
        processes = self.site.running()
        counts = {
            "open files and sockets": sum(process.num_fds() for process in processes),
            "threads": sum(process.num_threads() for process in processes),
            # A page that several processes share counts once.
            "memory, MB": sum(process.memory_full_info().pss for process in processes) // 2**20,
        }
        if isinstance(self.site, Cluster):
            clients = "backend_type = 'client backend' AND pid <> pg_backend_pid()"
            [(count,)] = self.site.query(f"SELECT COUNT(*) FROM pg_stat_activity WHERE {clients}")
        else:
            files = (file.path for process in processes for file in process.open_files())
            count = sum(path.endswith(".sqlite3-wal") for path in files)
        return {"database connections": count} | counts


if __name__ == "__main__":
    on_each_stack("Soak", lambda site, figures: Soak(site, figures).run())
