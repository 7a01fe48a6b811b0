"""A class's lab hour in four minutes, through the pages, on each stack."""

import json
import random
import statistics
import threading
import time
from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from benchmarks.browser import Browser
from benchmarks.figures import Figures
from benchmarks.journeys import Instructor, Student
from benchmarks.links import DroppingLink, Link, SlowLink
from benchmarks.stacks import errors_logged, on_each_stack, seed

STUDENTS, AUTOSAVES = 300, 20
# Seconds from the start.
LAST_LOGIN, FIRST_HAND_IN, LAST_HAND_IN = 60, 120, 240
# Students who have the site to themselves, half before the class and half after.
ALONE = 20
_WARM_UP = 4
_PAUSE, _PAUSE_ALONE = 2.0, 0.05


class Hour:
    def __init__(self, site: Any, figures: Figures) -> None:
        self.site, self.figures = site, figures
        self.students: list[Student] = []
        seed(site, f"enrol_with_workbooks({_WARM_UP + ALONE + STUDENTS})")

    def run(self) -> None:
        self.one_by_one(_WARM_UP)
        alone = self.one_by_one(ALONE // 2)
        links = [self.link_of(number) for number in range(STUDENTS)]
        in_class = [self.new_student(link, _PAUSE) for link in links]
        instructor = Instructor(Browser(Link(self.site.port)))
        failures = self.whole_class(in_class, instructor)
        undisturbed = Instructor(Browser(Link(self.site.port)))
        for _ in range(ALONE // 2):
            # As in the class, a sheet has come in since the instructor last looked.
            alone += self.one_by_one(1)
            undisturbed.review_one(_PAUSE_ALONE)
            undisturbed.see_the_class()

        show = self.figures.show
        show("journeys that failed", len(failures), most=0)
        for failure in failures[:5]:
            print(f"    {failure!r}")
        show("errors in the log", errors_logged(self.site), most=0)
        show(
            "sheets, drafts and reviews lost or doubled", self.lost(instructor, undisturbed), most=0
        )
        show("requests timed", sum(map(len, _pooled(own.browser for own in in_class).values())))
        show("sheets reviewed meanwhile", len(instructor.reviewed))
        on_good_links = [own for own in in_class if type(own.browser.link) is Link]
        show(
            "p95 of the wait from receipt to result, s",
            _p95([s.seconds_to_the_result for s in on_good_links]),
        )
        idle = _pooled([*(own.browser for own in alone), undisturbed.browser])
        busy = _pooled([*(own.browser for own in on_good_links), instructor.browser])
        for page, seconds in busy.items():
            usual, p95 = 1000 * statistics.median(idle[page]), 1000 * _p95(seconds)
            show(f"{page}: p95 of {p95:.0f} ms, over {usual:.1f} ms when idle", p95 / usual, most=5)

    def link_of(self, number: int) -> Link:
        if number % 20 == 0:
            return SlowLink(self.site.port)
        return DroppingLink(self.site.port, number) if number % 20 == 10 else Link(self.site.port)

    def new_student(self, link: Link, pause: float) -> Student:
        self.students.append(Student(len(self.students), Browser(link), pause, self.site.directory))
        return self.students[-1]

    def one_by_one(self, count: int) -> list[Student]:
        students = [self.new_student(Link(self.site.port), _PAUSE_ALONE) for _ in range(count)]
        for student in students:
            student.open_the_form()
            for _ in range(AUTOSAVES):
                time.sleep(_PAUSE_ALONE / 5)
                student.type_a_cell()
            student.hand_in()
            student.browser.link.close()
        return students

    def whole_class(self, students: list[Student], instructor: Instructor) -> list[BaseException]:
        start, over = time.monotonic(), threading.Event()

        def wait_until(second: float) -> None:
            time.sleep(max(start + second - time.monotonic(), 0))

        def attend(student: Student) -> None:
            chance = random.Random(student.username)
            wait_until(chance.uniform(0, LAST_LOGIN - _PAUSE))
            student.open_the_form()
            began, end = time.monotonic() - start, chance.uniform(FIRST_HAND_IN, LAST_HAND_IN)
            for second in sorted(chance.uniform(began, end) for _ in range(AUTOSAVES)):
                wait_until(second)
                student.type_a_cell()
            wait_until(end)
            student.hand_in()

        def review() -> None:
            while not over.is_set():
                for _ in range(3):
                    instructor.review_one(_PAUSE / 2)
                instructor.see_the_class()

        with ThreadPoolExecutor(len(students) + 1) as pool:
            reviewing = pool.submit(review)
            failures = [own.exception() for own in [pool.submit(attend, s) for s in students]]
            over.set()
        for student in students:
            student.browser.link.close()
        return [failure for failure in (*failures, reviewing.exception()) if failure]

    def lost(self, *instructors: Instructor) -> int:
        """Each student must have their own file once, with one grade, and all that they typed."""
        sheets = defaultdict(list)
        for username, content, grades in self.site.query(
            """SELECT username, content,
            (SELECT COUNT(*) FROM labs_grade WHERE submission_id = s.id)
            FROM labs_submission s JOIN accounts_user u ON u.id = submitted_by_id
            JOIN labs_upload f ON f.id = upload_id"""
        ):
            sheets[username].append((bytes(content), grades))
        drafts = {
            username: json.loads(texts)
            for username, texts in self.site.query(
                "SELECT username, CAST(texts AS text) FROM labs_draft "
                "JOIN accounts_user u ON u.id = user_id"
            )
        }
        [(reviews,)] = self.site.query("SELECT COUNT(*) FROM labs_submission WHERE comment <> ''")
        return (
            sum(sheets[own.username] != [(own.sheet, 1)] for own in self.students)
            + sum(
                not own.typed.items() <= drafts.get(own.username, {}).items()
                for own in self.students
            )
            + abs(int(reviews) - sum(len(own.reviewed) for own in instructors))
        )


def _pooled(browsers: Iterable[Browser]) -> dict[str, list[float]]:
    pooled: dict[str, list[float]] = defaultdict(list)
    for browser in browsers:
        for page, seconds in browser.seconds.items():
            pooled[page] += seconds
    return pooled


def _p95(values: list[float]) -> float:
    return statistics.quantiles(values, n=20, method="inclusive")[-1]


if __name__ == "__main__":
    on_each_stack("A class's hour", lambda site, figures: Hour(site, figures).run())
