"""Fields that keep NaN, infinity and oversized lists out."""

import math
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from hydraulics.catalogues import Shelf
from hydraulics.engine.pumps import PumpCurve
from hydraulics.models import Entry, Pipe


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


class EntryKey(serializers.CharField):
    """The key of a catalogue entry that the user may see."""

    default_error_messages = {"unknown": _("The catalogue has no entry “{name}”.")}

    def __init__(self, model: type[Entry], **options: Any) -> None:
        self.model = model
        super().__init__(**options)

    def choices_on(self, shelf: Shelf) -> Mapping[str, Any]:
        return shelf.entries(self.model)

    def run_validation(self, *data: Any) -> Any:
        key = super().run_validation(*data)
        choices = self.choices_on(self.context["shelf"])
        if key not in choices:
            self.fail("unknown", name=key[:80])
        return choices[key]


class SeriesName(EntryKey):
    def __init__(self, **options: Any) -> None:
        super().__init__(Pipe, help_text="The `series` of some pipes.", **options)

    def choices_on(self, shelf: Shelf) -> Mapping[str, Any]:
        return shelf.series()


class PumpPoints(BoundedList):
    default_error_messages = {"shape": _("The flow must rise, and the head fall, point by point.")}

    def __init__(self, **options: Any) -> None:
        pair = BoundedList(child=Number(0, 1e6), min_length=2, max_length=2)
        limits: dict[str, Any] = {"min_length": 2, "max_length": 200}
        super().__init__(child=pair, help_text="Pairs of flow and head.", **limits, **options)

    def run_validation(self, *data: Any) -> PumpCurve:
        try:
            return PumpCurve([tuple(pair) for pair in super().run_validation(*data)])
        except ValueError:
            self.fail("shape")
