from django.urls import URLPattern, URLResolver, include, path
from rest_framework.routers import SimpleRouter

from labs.api.exports import ExportViewSet
from labs.views import courses, exports

router = SimpleRouter()
router.register("assignments", ExportViewSet, basename="export")

patterns: list[URLPattern | URLResolver] = [
    path("courses/<int:pk>/export/", courses.export, name="course-export"),
    path("assignments/<int:pk>/export/", exports.export, name="export"),
    path("api/v1/", include(router.urls)),
]
