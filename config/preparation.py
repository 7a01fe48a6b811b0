"""What must be done before a site can serve."""

import hashlib

from django.conf import settings
from django.contrib.staticfiles.finders import get_finders
from django.core.management import call_command

from hydraulics.catalogues import load_shipped

_UNUSED_STATIC = ["redoc", "rest_framework"]


def prepare_database() -> None:
    call_command("migrate", interactive=False, verbosity=0)
    load_shipped()


def prepare_static_files() -> None:
    """Collect and compress them, which takes seconds, only when one has changed."""
    files = sorted(
        (path, storage.size(path), storage.get_modified_time(path).timestamp())
        for finder in get_finders()
        for path, storage in finder.list(_UNUSED_STATIC)
    )
    fingerprint = hashlib.sha256(repr(files).encode()).hexdigest()
    stamp = settings.STATIC_ROOT / ".fingerprint"
    if not stamp.exists() or stamp.read_text() != fingerprint:
        call_command(
            "collectstatic",
            interactive=False,
            clear=stamp.exists(),
            ignore_patterns=_UNUSED_STATIC,
            verbosity=0,
        )
        stamp.write_text(fingerprint)
