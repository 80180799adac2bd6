from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from gdplanner import limits
from gdplanner.api.problems import plain_problem

Respond = Callable[[HttpRequest], HttpResponse]

LONGEST_BODY = limits.UPLOAD_BYTES + 2**16  # a form adds a little around its file


def refuse_large_uploads(respond: Respond) -> Respond:
    """Before the CSRF check, which would read the whole body."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        if not length.isdecimal() or int(length) <= LONGEST_BODY:
            return respond(request)
        limit = f"The limit is an upload of {limits.UPLOAD_BYTES >> 20} MB."
        if request.path.startswith("/api/"):
            return plain_problem(413, "too_large", limit)
        return render(request, "413.html", {"limit": limit}, status=413)

    return middleware
