"""The list of catalogues, and the loading of their shipped entries."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.db import transaction

from hydraulics import models, shipped

TABLES: dict[str, type[models.Entry]] = {
    "materials": models.Material,
    "pipes": models.Pipe,
    "fittings": models.Fitting,
    "pumps": models.Pump,
    "hazen-williams": models.HazenWilliamsCoefficient,
    "velocity-limits": models.VelocityLimit,
    "recommended-sizes": models.RecommendedSize,
    "grooved-sizes": models.GroovedSize,
}


@transaction.atomic
def load_shipped() -> Counter[str]:
    """Add the shipped entries that are missing, and update those that nobody has edited."""
    outcomes: Counter[str] = Counter()
    for name, model in TABLES.items():
        outcomes.update(_load(model, [_typed(model, row) for row in shipped.table(name)]))
    benches = [{"key": key, "document": text} for key, text in shipped.bench_documents().items()]
    outcomes.update(_load(models.Bench, benches))
    return outcomes


def _load(model: type[models.Entry], rows: list[dict[str, Any]]) -> Iterable[str]:
    stored = model.objects.in_bulk(field_name="key")
    for values in rows:
        entry = stored.get(values["key"]) or model()
        fresh = model(**values)
        if entry.pk and entry.shipped_digest != _digest(entry):
            yield "kept"
        elif entry.shipped_digest == _digest(fresh):
            yield "unchanged"
        else:
            fresh.pk, fresh.shipped_digest = entry.pk, _digest(fresh)
            fresh.save()
            yield "updated" if entry.pk else "added"


def _typed(model: type[models.Entry], row: dict[str, str]) -> dict[str, Any]:
    values = {}
    for field in model._meta.concrete_fields:
        text = row.get(field.name)
        if text and field.is_relation:
            values[field.name] = models.Material.objects.get(key=text)
        elif text:
            values[field.name] = field.to_python(text)
    return values


def _digest(entry: models.Entry) -> str:
    """A fingerprint of the entry's values. Blank ones are left out, so a new field changes none."""
    if isinstance(entry, models.Bench):
        return hashlib.sha256(entry.document.encode()).hexdigest()
    values = {
        field.name: getattr(entry, field.name).key if field.is_relation else value
        for field in entry._meta.concrete_fields
        if field.name not in ("id", "owner", "shipped_digest")
        and (value := field.value_from_object(entry)) not in (None, "")
    }
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()
