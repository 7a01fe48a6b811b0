"""The list of catalogues, what a user sees of them, and the loading of their shipped entries."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterable
from operator import attrgetter
from typing import Any

from django.db import transaction
from django.db.models import Field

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


def figure_fields(model: type[models.Entry]) -> list[Field[Any, Any]]:
    """The fields that this catalogue adds to those of every entry."""
    common = {"id", *(field.name for field in models.Entry._meta.fields)}
    return [field for field in model._meta.fields if field.name not in common]


class Shelf:
    """The entries that one user may see. Each catalogue is read at most once."""

    def __init__(self, user: Any) -> None:
        self.user = user
        self._read: dict[type[models.Entry], dict[str, Any]] = {}

    def entries(self, model: type[models.Entry]) -> dict[str, Any]:
        if model not in self._read:
            visible = model.objects.visible_to(self.user).select_related()
            self._read[model] = {entry.key: entry for entry in visible}
        return self._read[model]

    def series(self) -> dict[str, list[models.Pipe]]:
        """The pipes of each series, from the smallest."""
        series = defaultdict(list)
        for pipe in sorted(self.entries(models.Pipe).values(), key=attrgetter("diameter")):
            series[pipe.series].append(pipe)
        return dict(sorted(series.items()))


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
