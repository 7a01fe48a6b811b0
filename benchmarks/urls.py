from django.urls import path
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from config import urls


class EmptyView(APIView):
    permission_classes = [AllowAny]

    def get(self, request: Request) -> Response:
        return Response({})


# First in the list, the baseline is also the quickest route to resolve.
urlpatterns = [path("empty/", EmptyView.as_view()), *urls.urlpatterns]
