"""The `aforo` command: `manage.py` under its own name."""

import os
import secrets
import signal
import sys

from django.core.management import execute_from_command_line

from config.console import spell_out_what_cannot_be_encoded
from config.data_dir import data_dir, make_private
from config.environment import SettingError


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    spell_out_what_cannot_be_encoded()
    _obey_nohup()
    try:
        if sys.argv[1:2] == ["grade"]:
            # Grading a file signs nothing, and must leave nothing on the disk.
            if not os.environ.get("AFORO_SECRET_KEY"):
                os.environ["AFORO_SECRET_KEY"] = secrets.token_urlsafe()
        else:
            make_private(data_dir())
        execute_from_command_line(["aforo", *sys.argv[1:]])
    except SettingError as error:
        sys.exit(str(error))


def _obey_nohup() -> None:
    """Granian and Celery would restart on a hang-up. A blocked signal stays so in every child."""
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) == signal.SIG_IGN:
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGHUP})
