"""What the routes of contracts and of orders share."""

from collections.abc import Callable, Sequence
from typing import Any

from django.utils.functional import SimpleLazyObject

from contracts.models import Contract
from gdplanner.accounts.roles import Right, require
from gdplanner.api.base import Body, Routes
from gdplanner.api.versions import expected_version
from gdplanner.publisher.models import Publisher


class DealRoutes(Routes):
    right_to_write = Right.SELL

    def get_serializer_context(self) -> dict[str, Any]:
        # Not the request's, because a write moves the revision. Lazy, for drawing the schema.
        return {"publisher": SimpleLazyObject(Publisher.load)}

    def expected_version(self) -> int | None:
        return expected_version(self.request, self.get_queryset().filter(**self.kwargs))

    def fresh_lines(self, pk: int, version: int | None) -> Sequence[Contract]:
        raise NotImplementedError

    def change_running(self, service: Callable[..., None], body: type[Body]) -> int:
        """Pause or resume the lines of the record in the path. Returns its id."""
        require(self.actor, Right.DECIDE)
        pk: int = self.get_object().pk
        version = self.expected_version()
        service(actor=self.actor, lines=lambda: self.fresh_lines(pk, version), **self.read(body))
        return pk
