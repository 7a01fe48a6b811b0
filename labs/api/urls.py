from django.urls import path
from rest_framework.routers import SimpleRouter

from labs.api import views

router = SimpleRouter()
router.register("assignments", views.AssignmentViewSet, basename="assignment")
router.register("submissions", views.SubmissionViewSet, basename="submission")

urlpatterns = [path("auth/token/", views.TokenView.as_view(), name="token"), *router.urls]
