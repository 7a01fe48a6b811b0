"""A system of pipes, as a request describes it."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from hydraulics import models
from hydraulics.api.fields import BoundedList, EntryKey, Number
from hydraulics.engine import system
from hydraulics.engine.water import Liquid

MOST_FLOWS = 10_000
MOST_SEGMENTS = 500
MOST_FITTINGS = 100
LARGEST_FLOW = 1000


class FittingSerializer(serializers.Serializer[Any]):
    """One of `k`, `le_d` and `fitting`. Without `ft`, Le/D takes the fully turbulent factor."""

    fitting = EntryKey(models.Fitting.objects.all())
    k = Number(0, 1e6, required=False)
    le_d = Number(0, 1e6, required=False)
    ft = Number(0, 1, required=False)
    count = serializers.IntegerField(min_value=0, max_value=10_000, default=1)
    name = serializers.CharField(max_length=120, required=False, allow_blank=True)

    def validate(self, attrs: dict[str, Any]) -> system.Fitting:
        if len(attrs.keys() & {"k", "le_d", "fitting"}) != 1:
            raise serializers.ValidationError({"k": _("Give one of K, Le/D and a fitting.")})
        if entry := attrs.pop("fitting", None):
            attrs = {"k": entry.k, "le_d": entry.le_d, "name": str(entry)} | attrs
        return system.Fitting(**attrs)


class SegmentSerializer(serializers.Serializer[Any]):
    """`pipe` stands for a diameter and a material, and `material` for a roughness and a C."""

    length = Number(0, 1e7)
    diameter = Number(1e-4, 100, required=False)
    roughness = Number(0, 1, required=False)
    c = Number(1, 200, required=False, help_text="For the Hazen-Williams method.")
    pipe = EntryKey(models.Pipe.objects.select_related("material"))
    material = EntryKey(models.Material.objects.all())
    fittings = BoundedList(child=FittingSerializer(), max_length=MOST_FITTINGS, required=False)
    name = serializers.CharField(max_length=120, required=False, allow_blank=True)

    def validate(self, attrs: dict[str, Any]) -> system.Segment:
        pipe = attrs.pop("pipe", None)
        if material := attrs.pop("material", pipe and pipe.material):
            attrs = {"roughness": material.roughness, "c": material.hazen_williams_c} | attrs
        if pipe:
            attrs = {"diameter": pipe.diameter, "name": str(pipe)} | attrs
        if "diameter" not in attrs:
            raise serializers.ValidationError({"diameter": _("Give a diameter or a pipe.")})
        if attrs.get("roughness", 0) > attrs["diameter"] / 2:
            message = _("The roughness is more than half of a diameter.")
            raise serializers.ValidationError({"roughness": message})
        return system.Segment(**attrs)


class SystemSerializer(serializers.Serializer[Any]):
    """The liquid is water at `temperature`, unless `density` or `viscosity` says otherwise."""

    segments = BoundedList(child=SegmentSerializer(), min_length=1, max_length=MOST_SEGMENTS)
    static_head = Number(-1e5, 1e5, default=0.0)
    delivery_pressure = Number(-1e9, 1e9, default=0.0, help_text="Gauge.")
    exit_velocity_head = serializers.BooleanField(default=False)
    friction_method = serializers.ChoiceField(system.METHODS, default="colebrook")
    temperature = Number(0, 100, default=20.0)
    water_model = serializers.ChoiceField(["course", "accurate"], default="course")
    density = Number(0.01, 30_000, required=False)
    viscosity = Number(1e-9, 10, required=False, help_text="Kinematic.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["friction_method"] == "hazen_williams":
            message = _("The Hazen-Williams method needs C, or a material that has one.")
            lacking = {i: {"c": [message]} for i, s in enumerate(attrs["segments"]) if s.c is None}
            if lacking:
                raise serializers.ValidationError({"segments": lacking})
        water = Liquid.water(attrs["temperature"], accurate=attrs["water_model"] == "accurate")
        attrs["system"] = system.System(
            attrs["segments"],
            Liquid(attrs.get("density", water.density), attrs.get("viscosity", water.viscosity)),
            attrs["static_head"],
            attrs["delivery_pressure"],
            attrs["exit_velocity_head"],
            attrs["friction_method"],
        )
        return attrs


class SystemCurveSerializer(SystemSerializer):
    flows = BoundedList(child=Number(0, LARGEST_FLOW), min_length=1, max_length=MOST_FLOWS)
