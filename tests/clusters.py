"""docker-compose.yml's own commands, run without Docker against a PostgreSQL and a Redis."""

import os
import signal
import subprocess
from contextlib import ExitStack
from pathlib import Path

import psycopg
import yaml

from tests.services import Postgres, Redis, listens, wait_for
from tests.sites import AFORO, Site

COMPOSE = yaml.safe_load((Path(__file__).parents[1] / "docker-compose.yml").read_text())


class Cluster(Site):
    def __init__(self, directory, **variables):
        super().__init__(directory, services=False, **variables)
        self.processes = {}

    def start(self):
        self.servers = ExitStack()
        self.postgres, self.redis = (
            self.servers.enter_context(kind()) for kind in (Postgres, Redis)
        )
        self.environment |= {"DATABASE_URL": self.postgres.url, "CELERY_BROKER_URL": self.redis.url}
        assert self.up("prepare").wait() == 0, self.log.read_text()
        del self.processes["prepare"]
        for service in ("web", "worker", "sweep"):
            self.up(service)
        wait_for(lambda: listens(self.port), 120)

    def up(self, service, port=None):
        """As in a container, each process has a data directory of its own."""
        command = COMPOSE["services"][service]["command"]
        command = command.replace("0.0.0.0", "127.0.0.1").replace("8000", str(port or self.port))
        name = f"{service}{port or ''}"
        with self.log.open("a") as log:
            self.processes[name] = subprocess.Popen(
                [AFORO, *command.split()[1:]],
                cwd=self.directory,
                env=self.environment | {"AFORO_DATA_DIR": str(self.directory / name)},
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        return self.processes[name]

    def started(self):
        return list(self.processes.values())

    def kill(self, service):
        process = self.processes.pop(service)
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def stop(self):
        for service in list(self.processes):
            self.kill(service)
        self.servers.close()

    def query(self, sql, *parameters):
        with psycopg.connect(self.postgres.url) as connection:
            return connection.execute(sql, parameters).fetchall()
