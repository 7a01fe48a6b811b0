import unicodedata
from typing import Any

from django.db import migrations


def fill_keys(apps: Any, schema_editor: Any) -> None:
    model = apps.get_model("accounts", "User")
    users = list(model.objects.only("username", "email"))
    for user in users:
        user.username_key = unicodedata.normalize("NFKC", user.username).lower()
        user.email_key = unicodedata.normalize("NFKC", user.email).lower()
    model.objects.bulk_update(users, ["username_key", "email_key"], batch_size=200)


class Migration(migrations.Migration):
    dependencies = [("accounts", "0003_caseless_keys")]

    operations = [migrations.RunPython(fill_keys, migrations.RunPython.noop)]
