from django.urls import path

from hydraulics.views import benches, calculators, catalogues

app_name = "hydraulics"
urlpatterns = [
    path("calculators/", calculators.index, name="index"),
    path("calculators/<slug:slug>/", calculators.calculator, name="calculator"),
    path("moody/", calculators.moody, name="moody"),
    path("catalogues/<slug:name>/", catalogues.catalogue, name="catalogue"),
    path("benches/<key:key>/", benches.bench, name="bench"),
]
