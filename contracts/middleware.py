from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from contracts.book.clock import caught_up
from gdplanner.errors import TooLargeToPlan
from gdplanner.web.middleware import Respond


def on_publisher_time(respond: Respond) -> Respond:
    """Gives each request the publisher as of now, and shows times in its zone."""

    def middleware(request: HttpRequest | Any) -> HttpResponse:
        if request.path == "/healthz":  # which must answer for a database that is down
            return respond(request)
        publisher = caught_up()
        request.publisher = publisher  # type: ignore[union-attr]
        with timezone.override(publisher.zone):
            return respond(request)

    return middleware


class NameTheSolversLimits(MiddlewareMixin):
    """Any page that asks the book about an audience can meet them."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, TooLargeToPlan):
            return None
        if "HX-Request" in request.headers:  # htmx shows only a success
            return render(request, "parts/warning.html", {"warning": str(error), "can": None})
        return render(request, "contracts/too_large.html", {"limit": str(error)}, status=422)
