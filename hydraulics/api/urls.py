from django.urls import path
from rest_framework.routers import SimpleRouter

from hydraulics.api import calculations, catalogues, curves
from hydraulics.calculators import CALCULATORS
from hydraulics.catalogues import TABLES
from hydraulics.models import Bench

router = SimpleRouter()
for name, model in (TABLES | {"benches": Bench}).items():
    router.register(name, catalogues.viewset_of(model), basename=name)

urlpatterns = [
    path("benches/<key:key>/curves/", curves.BenchCurvesView.as_view(), name="bench-curves"),
    path("system-curves/", curves.SystemCurveView.as_view(), name="system-curves"),
    *(
        path(
            f"calculations/{slug}/", calculations.view_of(calculator).as_view(), name="calculation"
        )
        for slug, calculator in CALCULATORS.items()
    ),
    *router.urls,
]
