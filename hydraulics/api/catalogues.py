"""The catalogues, in SI."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers, viewsets
from rest_framework.permissions import AllowAny

from hydraulics import models
from hydraulics.benches import BenchDefinition


class Scaled(serializers.FloatField):
    """A figure that its table keeps in a customary unit."""

    def __init__(self, source: str, size: float, **options: Any) -> None:
        self.size = size
        super().__init__(source=source, **options)

    def to_representation(self, value: float) -> Any:
        return float(f"{value * self.size:.12g}")


class EntrySerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    name = serializers.CharField(source="__str__")
    source = serializers.CharField()  # type: ignore[assignment]


class MaterialSerializer(EntrySerializer):
    roughness = Scaled("roughness_mm", 1e-3)
    roughness_max = Scaled("roughness_max_mm", 1e-3, allow_null=True)
    hazen_williams_c = serializers.FloatField(allow_null=True)
    max_velocity = serializers.FloatField(allow_null=True)


class PipeSerializer(EntrySerializer):
    material = serializers.CharField(source="material.key")
    series = serializers.CharField()
    nominal = serializers.CharField()
    diameter = Scaled("inner_mm", 1e-3)
    outer_diameter = Scaled("outer_mm", 1e-3)
    wall = Scaled("wall_mm", 1e-3)


class FittingSerializer(EntrySerializer):
    le_d = serializers.FloatField(allow_null=True)
    k = serializers.FloatField(allow_null=True)


class PumpSerializer(EntrySerializer):
    curve = serializers.ListField(
        source="pump_curve.points",
        child=serializers.ListField(child=serializers.FloatField()),
        help_text="Pairs of flow and head.",
    )


class HazenWilliamsCoefficientSerializer(EntrySerializer):
    c = serializers.FloatField()


class VelocityLimitSerializer(EntrySerializer):
    max_low = serializers.FloatField()
    max_high = serializers.FloatField()


class RecommendedSizeSerializer(EntrySerializer):
    flow = Scaled("flow_m3_h", 1 / 3600)
    suction_nominal = serializers.CharField()
    suction_velocity = serializers.FloatField()
    discharge_nominal = serializers.CharField()
    discharge_velocity = serializers.FloatField()


class GroovedSizeSerializer(EntrySerializer):
    """Each fitting's figure is its equivalent length."""

    dn = serializers.IntegerField()
    outer_diameter = Scaled("outer_mm", 1e-3)
    wall = Scaled("wall_mm", 1e-3)
    coupling = serializers.FloatField()
    elbow_90 = serializers.FloatField()
    elbow_45 = serializers.FloatField()
    tee_run = serializers.FloatField()
    tee_branch = serializers.FloatField()


class BenchSerializer(EntrySerializer):
    definition = serializers.SerializerMethodField()

    @extend_schema_field(BenchDefinition)  # type: ignore[arg-type]
    def get_definition(self, bench: models.Bench) -> dict[str, Any]:
        return bench.definition.model_dump(mode="json")


SERIALIZERS: dict[type[models.Entry], type[EntrySerializer]] = {
    models.Material: MaterialSerializer,
    models.Pipe: PipeSerializer,
    models.Fitting: FittingSerializer,
    models.Pump: PumpSerializer,
    models.HazenWilliamsCoefficient: HazenWilliamsCoefficientSerializer,
    models.VelocityLimit: VelocityLimitSerializer,
    models.RecommendedSize: RecommendedSizeSerializer,
    models.GroovedSize: GroovedSizeSerializer,
    models.Bench: BenchSerializer,
}


def viewset_of(model: type[models.Entry]) -> type[viewsets.ReadOnlyModelViewSet[Any]]:
    class EntryViewSet(viewsets.ReadOnlyModelViewSet[Any]):
        """The shipped entries. With a token, also one's own and those of one's instructors."""

        permission_classes = [AllowAny]
        serializer_class = SERIALIZERS[model]
        queryset = model.objects.none()
        lookup_field = "key"
        lookup_value_regex = "[a-z0-9._-]+"

        def get_queryset(self) -> QuerySet[Any]:
            return model.objects.visible_to(self.request.user).select_related()

    return EntryViewSet
