from typing import Any

from django.core.management.base import BaseCommand

from hydraulics.catalogues import load_shipped


class Command(BaseCommand):
    help = "Load the shipped catalogues and benches. Edited entries are kept as they are."

    def handle(self, *args: Any, **options: Any) -> None:
        outcomes = load_shipped()
        if options["verbosity"]:
            self.stdout.write(", ".join(f"{count} {what}" for what, count in outcomes.items()))
