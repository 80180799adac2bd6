"""The OpenAPI document, and its browser. People read them too, so a sign-in does as a token."""

from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse
from django.shortcuts import render
from drf_spectacular.views import SpectacularAPIView
from rest_framework.authentication import SessionAuthentication
from rest_framework.exceptions import NotAuthenticated
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.views import APIView

from gdplanner.api.authentication import BearerToken


class Document(SpectacularAPIView):
    authentication_classes = [BearerToken, SessionAuthentication]
    permission_classes = [IsAuthenticated]


class Browser(APIView):
    authentication_classes = Document.authentication_classes
    schema = None

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)

    def get(self, request: Request) -> HttpResponse:
        return render(request._request, "api/reference.html")

    def handle_exception(self, exc: Exception) -> Any:
        in_browser = "text/html" in self.request.headers.get("Accept", "")
        if isinstance(exc, NotAuthenticated) and in_browser:
            return redirect_to_login(self.request.path)
        return super().handle_exception(exc)
