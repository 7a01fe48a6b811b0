from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from config import processes


class Command(BaseCommand):
    help = "Run a Celery worker alone."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=1, help="processes")

    def handle(self, *args: Any, concurrency: int, **options: Any) -> None:
        processes.become(processes.worker(concurrency))
