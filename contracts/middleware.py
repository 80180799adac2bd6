from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from contracts.book.clock import caught_up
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
