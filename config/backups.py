"""A whole site in one ZIP, whatever its database: a manifest, and each table as JSON lines.

The manifest names the migrations that the rows fit. A later Aforo restores them at that point,
and then migrates.
"""

import base64
import zlib
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

import orjson
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

from labs.accounts.models import User

FORMAT = 1
# They are of no use on another day, and the first two would let their reader log in.
_LEFT_OUT = ("sessions.session", "accounts.sitesecret", "accounts.failure")
_BATCH = 50
Node = tuple[str, str]


class BackupError(Exception):
    pass


def write(path: Path) -> int:
    executor = MigrationExecutor(connection)
    applied = sorted(executor.loader.applied_migrations)
    if not applied:
        raise BackupError("There is no site here. Check AFORO_DATA_DIR and DATABASE_URL.")
    if path.exists():
        raise BackupError(f"{path} exists. Choose another name.")
    # A backup that was cut short must not look like a whole one.
    draft, counts = path.with_name(f"{path.name}.part"), {}
    draft.touch(mode=0o600)
    if connection.vendor == "sqlite":
        # A reader's transaction sees one moment of the database, and holds up no writer.
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic(), ZipFile(draft, "w", ZIP_DEFLATED) as archive:
        if connection.vendor == "postgresql":
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        for name, model in _models(executor, applied).items():
            with archive.open(f"{name}.jsonl", "w", force_zip64=True) as file:
                counts[name] = _write_rows(model, file)
        manifest = {"format": FORMAT, "migrations": applied, "rows": counts}
        archive.writestr("manifest.json", orjson.dumps(manifest, option=orjson.OPT_INDENT_2))
    draft.replace(path)
    return sum(counts.values())


def restore(path: Path) -> int:
    if User._meta.db_table in connection.introspection.table_names() and User.objects.exists():
        raise BackupError("This database has accounts already. Restore into an empty one.")
    try:
        with ZipFile(path) as archive:
            return _restore(archive, orjson.loads(archive.read("manifest.json")))
    except (BadZipFile, KeyError, zlib.error, orjson.JSONDecodeError):
        raise BackupError(f"{path} is not a whole Aforo backup. No row was restored.") from None


def _restore(archive: ZipFile, manifest: dict[str, Any]) -> int:
    executor = MigrationExecutor(connection)
    nodes: list[Node] = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or not set(nodes) <= executor.loader.graph.nodes.keys():
        raise BackupError("This backup is from a later Aforo. Upgrade first.")
    executor.migrate(list(dict(nodes).items()))
    tables = _models(executor, nodes)
    with transaction.atomic(), connection.cursor() as cursor:
        for model in tables.values():
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")
        for name, model in tables.items():
            rows = _read_rows(model, archive.open(f"{name}.jsonl"))
            while batch := list(islice(rows, _BATCH)):
                model._base_manager.bulk_create(batch)
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)
    return int(sum(manifest["rows"].values()))


def _models(executor: MigrationExecutor, nodes: list[Node]) -> dict[str, type[models.Model]]:
    """As they were at these migrations."""
    every = executor.loader.project_state(nodes).apps.get_models(include_auto_created=True)
    return {m._meta.label_lower: m for m in every if m._meta.label_lower not in _LEFT_OUT}


def _write_rows(model: type[models.Model], file: IO[bytes]) -> int:
    count = 0
    for row in model._base_manager.order_by("pk").values().iterator(_BATCH):
        file.write(orjson.dumps(row, lambda binary: base64.b64encode(binary).decode()) + b"\n")
        count += 1
    return count


def _read_rows(model: type[models.Model], file: IO[bytes]) -> Iterator[models.Model]:
    fields = {field.attname: field for field in model._meta.fields}
    for line in file:
        yield model(**{k: fields[k].to_python(v) for k, v in orjson.loads(line).items()})
