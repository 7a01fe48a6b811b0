from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from config import processes
from config.preparation import prepare_static_files


class Command(BaseCommand):
    help = "Run the web server alone."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--workers", type=int, default=1, help="processes; two for each core")

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        prepare_static_files()
        processes.share_secret()
        processes.return_freed_memory()
        processes.become(processes.web(host, port, workers))
