from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from labs import access


def home(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        return render(request, "labs/welcome.html")
    return render(request, "labs/home.html", {"assignments": access.assignments(request.user)})
