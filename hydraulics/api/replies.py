"""The shapes of the replies, for the schema."""

from typing import Any

from rest_framework import serializers


class WarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    where = serializers.CharField(allow_blank=True)
    message = serializers.CharField()


class PointSerializer(serializers.Serializer[Any]):
    flow = serializers.FloatField()
    friction_loss = serializers.FloatField()
    minor_loss = serializers.FloatField()
    tdh = serializers.FloatField()


class CurveSerializer(serializers.Serializer[Any]):
    points = PointSerializer(many=True)
    warnings = WarningSerializer(many=True)


class PathCurveSerializer(serializers.Serializer[Any]):
    path = serializers.CharField()
    points = PointSerializer(many=True)


class BenchCurvesSerializer(serializers.Serializer[Any]):
    paths = PathCurveSerializer(many=True)
    critical_path = serializers.CharField(allow_null=True)
