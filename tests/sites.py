"""A whole Aforo, started as its users start it, on a free loopback port."""

import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import requests

PASSWORD = "demo password"
AFORO = Path(sys.executable).with_name("aforo")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, seconds=60):
    end = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < end, "timed out"
        time.sleep(0.1)
    return result


def clean_environment(**variables):
    own = ("DJANGO_", "AFORO_", "DATABASE_URL", "CELERY_", "PYTHONPATH")
    return {
        name: value for name, value in os.environ.items() if not name.startswith(own)
    } | variables


class Site:
    def __init__(self, directory, *, aforo=AFORO, demo=True, **variables):
        self.directory, self.aforo, self.demo = Path(directory), aforo, demo
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = self.directory / "serve.log"
        self.environment = clean_environment(
            AFORO_DATA_DIR=str(self.directory / "data"), AFORO_DEMO_PASSWORD=PASSWORD, **variables
        )

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *exception):
        self.stop()

    def start(self):
        command = [self.aforo, "serve", "--port", str(self.port), *["--demo"] * self.demo]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                command,
                cwd=self.directory,
                env=self.environment,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        wait_for(lambda: self.url in self.log.read_text() or self.process.poll() is not None, 120)
        assert self.process.poll() is None, self.log.read_text()

    def stop(self, how=signal.SIGINT):
        """By default as Ctrl-C does: the whole process group gets the signal."""
        if self.process.poll() is None:
            os.killpg(self.process.pid, how)
        return self.process.wait(30)

    def run(self, *arguments):
        command = [self.aforo, *map(str, arguments)]
        return subprocess.run(
            command, cwd=self.directory, env=self.environment, capture_output=True, text=True
        )

    def client(self, username="student"):
        return ApiClient(self.url, username)


class ApiClient:
    def __init__(self, url, username, password=PASSWORD):
        self.base = f"{url}/api/v1/"
        self.headers = {}
        reply = self.post("auth/token/", json={"username": username, "password": password})
        self.headers = {"Authorization": f"Token {reply.json()['token']}"}

    def get(self, route):
        return requests.get(self.base + route, headers=self.headers, timeout=30)

    def post(self, route, **body):
        return requests.post(self.base + route, headers=self.headers, timeout=30, **body)

    def submit(self, content, slug="practice"):
        assignments = self.get("assignments/").json()["results"]
        pk = next(assignment["id"] for assignment in assignments if assignment["slug"] == slug)
        return self.post(f"assignments/{pk}/submissions/", files={"file": ("sheet", content)})

    def outcome(self, pk):
        def settled():
            reply = self.get(f"submissions/{pk}/")
            return reply.ok and reply.json()["status"] != "queued" and reply.json()

        return wait_for(settled)
