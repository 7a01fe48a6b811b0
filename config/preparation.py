"""What must be done before a site can serve."""

import hashlib

from django.conf import settings
from django.contrib.staticfiles.finders import get_finders
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from hydraulics.catalogues import load_shipped
from labs.accounts.models import Invitation, User

_UNUSED_STATIC = ["redoc", "rest_framework"]


def prepare_database() -> None:
    executor = MigrationExecutor(connection)
    pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
    if pending and executor.loader.applied_migrations and connection.vendor == "sqlite":
        copy = settings.DATA_DIR / f"before-migration-{timezone.now():%Y%m%d-%H%M%S}.sqlite3"
        # Copying the file would miss what is still in its write-ahead log.
        connection.cursor().execute("VACUUM INTO %s", [str(copy)])
    call_command("migrate", interactive=False, verbosity=0)
    load_shipped()


def first_account_link() -> str | None:
    """The path of a one-time link, while the site has no administrator."""
    return None if User.objects.filter(is_superuser=True).exists() else Invitation.issue(None)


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
