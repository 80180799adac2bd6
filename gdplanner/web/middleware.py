from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from gdplanner import limits
from gdplanner.api.problems import plain_problem

Respond = Callable[[HttpRequest], HttpResponse]

_FORM_BYTES = 2**16  # what a form adds around its file


def refuse_large_uploads(respond: Respond) -> Respond:
    """Before the CSRF check, which would read the whole body."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        if not length.isdecimal() or int(length) <= limits.UPLOAD_BYTES + _FORM_BYTES:
            return respond(request)
        limit = f"The limit is an upload of {limits.UPLOAD_BYTES >> 20} MB."
        if request.path.startswith("/api/"):
            return plain_problem(413, "too_large", limit)
        return render(request, "413.html", {"limit": limit}, status=413)

    return middleware
