"""PostgreSQL's own compression takes an eighth of a grading. Stored rows are left as they are."""

from typing import Any

from django.db import migrations

COLUMNS = {
    "labs_submission": ("cells", "plan_fields"),
    "labs_grade": ("report_fields", "bench_fields", "plan_fields"),
}


def has_lz4(connection: Any) -> bool:
    if connection.vendor != "postgresql":
        return False
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_settings "
            "WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)"
        )
        return cursor.fetchone() is not None


def compress_with_lz4(apps: Any, editor: Any) -> None:
    if has_lz4(editor.connection):
        for table, columns in COLUMNS.items():
            for column in columns:
                editor.execute(f"ALTER TABLE {table} ALTER {column} SET COMPRESSION lz4")


class Migration(migrations.Migration):
    dependencies = [("labs", "0007_practice_since")]

    operations = [migrations.RunPython(compress_with_lz4, migrations.RunPython.noop)]
