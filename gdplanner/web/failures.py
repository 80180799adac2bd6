"""Answers to errors that no view caught: a page for people, and problem details for programs."""

import sys

from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults

from gdplanner.api import problems


def server_error(request: HttpRequest) -> HttpResponse:
    is_away = isinstance(sys.exception(), problems.DATABASE_AWAY)
    status, code, detail = problems.UNAVAILABLE if is_away else problems.SERVER_ERROR
    response: HttpResponse
    if request.path.startswith("/api/"):
        response = problems.plain_problem(status, code, detail)
    else:  # without the request, whose user is in the database
        response = HttpResponse(render_to_string(f"{status}.html"), status=status)
    if is_away:
        response["Retry-After"] = problems.RETRY_SECONDS
    return response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not request.path.startswith("/api/"):
        return defaults.bad_request(request, exception)
    if isinstance(exception, DisallowedHost):
        return problems.plain_problem(400, "invalid", "This host is not in GDPLANNER_HOSTS.")
    return problems.plain_problem(400, "invalid", "The request is malformed.")
