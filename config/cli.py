"""The `aforo` command: `manage.py` under its own name."""

import os
import secrets
import sys

from django.core.management import execute_from_command_line

from config.data_dir import data_dir


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    if sys.argv[1:2] == ["grade"]:
        # Grading a file signs nothing, and must leave nothing on the disk.
        os.environ.setdefault("AFORO_SECRET_KEY", secrets.token_urlsafe())
    else:
        data_dir().mkdir(mode=0o700, parents=True, exist_ok=True)
    execute_from_command_line(["aforo", *sys.argv[1:]])
