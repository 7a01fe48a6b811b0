"""System curves, of a described system and of a bench's paths."""

from dataclasses import asdict

import numpy as np
from django.db import connection
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hydraulics import advice
from hydraulics.api import inputs, replies
from hydraulics.api.calculations import solved
from hydraulics.api.fields import BoundedList, Number
from hydraulics.benches import BenchDefinition
from hydraulics.calculators import segments
from hydraulics.calculators.declaration import Calculator
from hydraulics.calculators.work import Work
from hydraulics.engine.base import Array
from hydraulics.engine.series import LARGEST_FLOW
from hydraulics.engine.system import Curve
from hydraulics.models import Bench, parse_bench

MOST_FLOWS = 10_000
_SHIPPED_BENCH = 'SELECT document FROM hydraulics_bench WHERE "key" = %s AND owner_id IS NULL'
SYSTEM_EXAMPLE = {
    "flows": [0, 0.0002],
    "static_head": 1.3,
    "temperature": 10,
    "friction_method": "moody",
    "segments": [
        {
            "length": 0.9,
            "diameter": 0.028,
            "roughness": 1.5e-6,
            "fittings": [{"le_d": 30, "ft": 0.014, "count": 1}, {"k": 0.59, "count": 1}],
        },
        {"length": 5.57, "pipe": "pvc-1.5", "fittings": [{"fitting": "elbow-90", "count": 5}]},
    ],
}


def points_of(curve: Curve) -> list[dict[str, float]]:
    columns = (curve.flow, curve.friction_loss, curve.minor_loss, curve.tdh)
    return [
        {"flow": flow, "friction_loss": friction, "minor_loss": minor, "tdh": tdh}
        for flow, friction, minor, tdh in zip(*(c.tolist() for c in columns), strict=True)
    ]


def _solve(work: Work) -> None:
    system = segments.system_of(work)
    work.values["curve"] = curve = system.curve(work["flows"])
    work.warn(advice.on_system(system, curve.flow))


_CURVE = Calculator(
    "system-curve",
    "System curve",
    "The head that pipes in series need at each flow. Up to 10,000 flows and 500 segments.",
    inputs=(segments.STATIC_HEAD, segments.SEGMENTS),
    options=segments.OPTIONS,
    solve=_solve,
    outputs=(),
    example=SYSTEM_EXAMPLE,
)
SystemCurveSerializer = inputs.serializer_named(
    _CURVE.slug,
    inputs.fields_of([*_CURVE.inputs, *_CURVE.options])
    | {"flows": BoundedList(child=Number(0, LARGEST_FLOW), min_length=1, max_length=MOST_FLOWS)},
)


class SystemCurveView(APIView):
    permission_classes = [AllowAny]

    @extend_schema(
        description=str(_CURVE.summary),
        request=SystemCurveSerializer,
        responses=replies.CurveSerializer,
        examples=[OpenApiExample("Two segments", SYSTEM_EXAMPLE, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        work = solved(_CURVE, SystemCurveSerializer, request)
        warnings = [asdict(warning) for warning in work.advice]
        return Response({"points": points_of(work["curve"]), "warnings": warnings})


class BenchCurvesView(APIView):
    permission_classes = [AllowAny]

    @extend_schema(
        parameters=[
            OpenApiParameter(
                "flows",
                description="Up to 10,000 flows, with commas between. By default, six up to the "
                "bench's design flow.",
                examples=[OpenApiExample("Three flows", "0,0.0002,0.001")],
            ),
            OpenApiParameter("key", location="path", examples=[OpenApiExample("UPAO", "upao")]),
        ],
        responses=replies.BenchCurvesSerializer,
    )
    def get(self, request: Request, key: str) -> Response:
        """Each path's curve. The critical path asks for the most head at the largest flow."""
        bench = _bench(request, key)
        asked = request.query_params.get("flows")
        flows = np.linspace(0, bench.top_flow, 6) if asked is None else _flows(asked)
        curves = bench.curves(flows)
        largest = flows.argmax()
        return Response(
            {
                "paths": [{"path": label, "points": points_of(c)} for label, c in curves.items()],
                "critical_path": max(curves, key=lambda k: curves[k].tdh[largest], default=None),
            }
        )


def _bench(request: Request, key: str) -> BenchDefinition:
    # The ORM takes longer to build this query than the engine to work out five curves.
    with connection.cursor() as cursor:
        cursor.execute(_SHIPPED_BENCH, [key])
        if shipped := cursor.fetchone():
            return parse_bench(shipped[0])
    return get_object_or_404(Bench.objects.visible_to(request.user), key=key).definition


def _flows(text: str) -> Array:
    try:
        if text.count(",") >= MOST_FLOWS:
            raise ValueError
        flows = np.array([float(flow) for flow in text.split(",")])
        if not 0 <= flows.min() <= flows.max() <= LARGEST_FLOW:
            raise ValueError
    except ValueError:
        message = _("Give up to %(most)s numbers from 0 to %(largest)s, with commas between.")
        raise ValidationError(
            {"flows": [message % {"most": MOST_FLOWS, "largest": LARGEST_FLOW}]}
        ) from None
    return flows
