"""The short list for ad operations."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse

from delivery.curves.advice import to_steer
from delivery.curves.current import are_outdated, stored_curves
from delivery.curves.jobs import DRAW
from gdplanner.jobs.queue import latest_failure
from gdplanner.web.live import render_live
from gdplanner.web.requests import Request


def to_do(request: Request) -> HttpResponse:
    publisher = request.publisher
    outdated = are_outdated(publisher)
    error = latest_failure(DRAW) if outdated else ""

    def context() -> dict[str, Any]:
        return {
            "page": Paginator(to_steer(publisher.today), 50).get_page(request.GET.get("page")),
            "curves": stored_curves(publisher.today).count(),
            "freshness": {"current": not outdated, "error": error},
        }

    state = (publisher.revision, error)
    return render_live(request, "delivery/curves.html", context, state=state, busy=outdated)
