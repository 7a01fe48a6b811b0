from django.urls import path

from hydraulics.api import curves

urlpatterns = [
    path("system-curves/", curves.SystemCurveView.as_view(), name="system-curves"),
    path("benches/<slug:key>/curves/", curves.BenchCurvesView.as_view(), name="bench-curves"),
]
