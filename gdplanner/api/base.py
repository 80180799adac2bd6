"""The classes that all routes and request bodies are built on."""

from collections.abc import Mapping
from typing import Any, cast

from rest_framework import serializers
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.api import idempotency
from gdplanner.publisher.models import Publisher
from gdplanner.validators import check_year


class Routes(GenericViewSet[Any]):
    lookup_value_regex = "[0-9]+"
    # Services check rights too. This refuses before the body is read, so 403 comes before 400.
    right_to_write: Right | None = None
    right_to_read: Right | None = None

    @property
    def actor(self) -> User:
        return cast(User, self.request.user)

    @property
    def publisher(self) -> Publisher:
        return self.request.publisher  # type: ignore[attr-defined, no-any-return]

    def read(self, kind: type[serializers.BaseSerializer[Any]], **options: Any) -> Any:
        """The checked body, or the checked query of a GET."""
        data = self.request.query_params if self.request.method == "GET" else self.request.data
        serializer = kind(data={} if data is None else data, **options)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.right_to_read:
            require(self.actor, self.right_to_read)
        method = str(request.method).lower()
        if request.method in SAFE_METHODS or not (handler := getattr(self, method, None)):
            return
        if self.right_to_write:
            require(self.actor, self.right_to_write)

        def answer() -> Response:
            try:
                return cast(Response, handler(request, *args, **kwargs))
            except Exception as error:
                return self.handle_exception(error)

        if idempotency.HEADER in request.headers:
            setattr(self, method, lambda *_, **__: idempotency.once(request, answer))


class FileRoutes(Routes):
    """Lets a client ask for the file's own type. Errors are still JSON."""

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)


class Body(serializers.Serializer[Any]):
    """Refuses unknown fields: a misspelt `targeting` must not be sold as run of site."""

    ignored: frozenset[str] = frozenset()  # what an answer holds, so that it can be sent back

    def to_internal_value(self, data: Any) -> Any:
        known = {*self.fields, *self.ignored}
        if isinstance(data, Mapping) and (unknown := [key for key in data if key not in known]):
            raise serializers.ValidationError(
                dict.fromkeys(unknown[:20], "There is no such field.")
            )
        return super().to_internal_value(data)


class DayField(serializers.DateField):
    default_validators = [check_year]


class FiniteField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        if number != number or isinstance(data, bool):  # NaN passes any range check
            self.fail("invalid")
        return number


class Period(serializers.Serializer[Any]):
    start = DayField(required=False)
    end = DayField(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("start") and attrs.get("end") and attrs["end"] < attrs["start"]:
            raise serializers.ValidationError({"end": "The end is before the start."})
        return attrs
