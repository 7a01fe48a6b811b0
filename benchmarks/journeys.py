"""What a student and an instructor do in a lab hour, through the pages."""

import json
import math
import re
import time
from pathlib import Path

from benchmarks.browser import Browser
from tests.sites import PASSWORD

ASSIGNMENT = "/assignments/1/"
_SCORE = 'id="score"'
# The result page's waits, for two minutes.
_POLLS = (0.3, *[1.5] * 80)


def log_in(browser: Browser, username: str, pause: float = 0) -> None:
    browser.get("login page", "/accounts/login/")
    time.sleep(pause)
    fields = {"username": username, "password": PASSWORD}
    browser.get("home", browser.post("logging in", "/accounts/login/", fields).location)


class Student:
    """`pause` is the time that they take over each page."""

    def __init__(self, number: int, browser: Browser, pause: float, directory: Path) -> None:
        self.username, self.browser, self.pause = f"s{number}", browser, pause
        self.sheet = (directory / f"{number}.xlsx").read_bytes()
        self.typed: dict[str, str] = {}
        self.seconds_to_the_result = math.inf

    def open_the_form(self) -> None:
        log_in(self.browser, self.username, self.pause)
        time.sleep(self.pause)
        self.browser.get("assignment", ASSIGNMENT)
        time.sleep(self.pause)
        self.base = json.loads(self.browser.get("form", f"{ASSIGNMENT}form/").fields()["base"])

    def type_a_cell(self) -> None:
        """As the page's script does, it sends what has changed."""
        name = next(name for name, text in self.base.items() if not text)
        self.typed[name] = f"{len(self.typed) + 1},5"
        fields = {name: self.typed[name], "base": json.dumps({name: self.base[name]})}
        merged = json.loads(self.browser.post("autosave", f"{ASSIGNMENT}form/draft/", fields).text)
        assert not merged["conflicts"]
        self.base |= merged["texts"]

    def hand_in(self) -> None:
        browser = self.browser
        address = browser.upload("upload", f"{ASSIGNMENT}upload/", self.sheet).location
        fields = browser.get("preview", address).fields()
        time.sleep(self.pause)
        written = {"conclusions": f"Las pérdidas de {self.username} crecen con el caudal."}
        result = browser.post("confirming", address, fields | written | {"hand_in": ""}).location
        assert result, f"{self.username}'s sheet was not taken"
        start = time.perf_counter()
        if _SCORE in browser.get("receipt", result).text:
            # The grade was there already, so this page was the result.
            browser.seconds["result"].append(browser.seconds["receipt"].pop())
        else:
            for seconds in _POLLS:
                time.sleep(seconds)
                if browser.get("status", f"{result}status/").status != 204:
                    break
            assert _SCORE in browser.get("result", result).text
        self.seconds_to_the_result = time.perf_counter() - start


class Instructor:
    def __init__(self, browser: Browser) -> None:
        self.browser = browser
        self.reviewed: list[str] = []
        log_in(browser, "teacher")

    def review_one(self, pause: float) -> None:
        """The first in the queue."""
        queue = self.browser.get("review queue", f"{ASSIGNMENT}?state=to_review")
        time.sleep(pause)
        if not (first := re.search(r'href="(/submissions/\d+/)', queue.text)):
            return
        fields = self.browser.get("review page", first[1]).fields()
        time.sleep(pause)
        review = {"version": fields["version"], "written_mark": "15", "comment": "Bien."}
        assert self.browser.post("saving a review", f"{first[1]}review/", review).location
        self.reviewed.append(first[1])

    def see_the_class(self) -> None:
        self.browser.get("class view", f"{ASSIGNMENT}class/")
