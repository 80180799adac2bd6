"""Every error in one shape: RFC 9457."""

import logging
from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from django.core import exceptions as django
from django.db import InterfaceError, OperationalError
from django.http import Http404, JsonResponse
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from gdplanner import limits
from gdplanner.errors import Conflict, InputError

log = logging.getLogger(__name__)

PROBLEM = "application/problem+json"
DATABASE_AWAY = (OperationalError, InterfaceError)
UNAVAILABLE = (503, "unavailable", "The database can't be reached. Try again in a moment.")
SERVER_ERROR = (500, "server_error", "Something went wrong. The server's log has details.")
RETRY_SECONDS = 10


class FieldErrorSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(allow_null=True, help_text="Dotted, if it is nested.")
    detail = serializers.CharField()


class ProblemSerializer(serializers.Serializer[Any]):
    type = serializers.CharField()
    title = serializers.CharField()
    status = serializers.IntegerField()
    code = serializers.CharField(help_text="Such as invalid, does_not_fit or wrong_status.")
    detail = serializers.CharField()
    errors = FieldErrorSerializer(many=True, required=False)  # type: ignore[assignment]
    available = serializers.IntegerField(required=False, help_text="With does_not_fit.")


def problem(status: int, code: str, detail: str, **facts: object) -> Response:
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status}
    return Response(body | {"code": code, "detail": detail} | facts, status, content_type=PROBLEM)


def plain_problem(status: int, code: str, detail: str) -> JsonResponse:
    """For answers that are given before a request reaches a route."""
    return JsonResponse(problem(status, code, detail).data, status=status, content_type=PROBLEM)


def as_problem(error: Exception, context: dict[str, Any]) -> Response:
    if isinstance(error, Conflict):
        status = 412 if error.code == "edit_conflict" and _has_if_match(context) else 409
        return problem(status, error.code, str(error), **error.facts)
    if isinstance(error, django.ObjectDoesNotExist | Http404):
        return problem(404, "not_found", "There is nothing with that id.")
    if isinstance(error, DATABASE_AWAY):
        log.error("The API lost the database.", exc_info=error)
        answer = problem(*UNAVAILABLE)
        answer["Retry-After"] = RETRY_SECONDS
        return answer
    if isinstance(error, django.RequestDataTooBig):
        return problem(413, "too_large", f"The limit is a body of {limits.JSON_BYTES >> 20} MB.")
    if isinstance(error, django.SuspiciousOperation):
        return problem(400, "invalid", "The request is malformed.")
    if isinstance(error, InputError):
        error = exceptions.ValidationError(list(error.problems))
    if isinstance(error, django.ValidationError):
        error = exceptions.ValidationError(serializers.as_serializer_error(error))
    if isinstance(error, exceptions.ValidationError):
        errors = [{"field": field, "detail": text} for field, text in _flat(error.detail, ())]
        detail = " ".join(": ".join(filter(None, each.values())) for each in errors[:5])
        return problem(400, "invalid", detail, errors=errors)

    if not (plain := exception_handler(error, context)):
        log.error("The API failed.", exc_info=error)
        return problem(*SERVER_ERROR)
    answer = problem(plain.status_code, plain.data["detail"].code, plain.data["detail"])
    for name in ("WWW-Authenticate", "Retry-After"):
        if name in plain:
            answer[name] = plain[name]
    return answer


def _has_if_match(context: dict[str, Any]) -> bool:
    return "If-Match" in context["request"].headers


def _flat(detail: Any, path: tuple[str, ...]) -> Iterator[tuple[str | None, str]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _flat(inner, path if key == "non_field_errors" else (*path, str(key)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flat(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield ".".join(path) or None, str(detail)
