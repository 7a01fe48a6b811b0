"""Fields that keep NaN, infinity and oversized lists out."""

import math
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from hydraulics.models import Entry


class Number(serializers.FloatField):
    def __init__(self, low: float | None = None, high: float | None = None, **options: Any) -> None:
        super().__init__(min_value=low, max_value=high, **options)

    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if isinstance(data, bool) or not math.isfinite(value):
            self.fail("invalid")
        return value


class BoundedList(serializers.ListField):
    """Refuses a long list at once, where DRF would first validate every item."""

    def to_internal_value(self, data: Any) -> list[Any]:
        if isinstance(data, list) and self.max_length and len(data) > self.max_length:
            self.fail("max_length", max_length=self.max_length)
        return super().to_internal_value(data)


@extend_schema_field(OpenApiTypes.STR)
class EntryKey(serializers.CharField):
    """The key of a catalogue entry that the user may see. A request reads each catalogue once."""

    default_error_messages = {"unknown": _("The catalogue has no entry “{name}”.")}

    def __init__(self, entries: QuerySet[Any], **options: Any) -> None:
        self.entries = entries
        super().__init__(**{"required": False} | options)

    def run_validation(self, *data: Any) -> Entry:
        key = super().run_validation(*data)
        catalogues = self.context.setdefault("catalogues", {})  # type: ignore[attr-defined]
        if self.entries.model not in catalogues:
            visible = self.entries.visible_to(self.context["request"].user)  # type: ignore[attr-defined]
            catalogues[self.entries.model] = visible.in_bulk(field_name="key")
        entry: Entry | None = catalogues[self.entries.model].get(key)
        if entry is None:
            self.fail("unknown", name=key[:80])
        return entry
