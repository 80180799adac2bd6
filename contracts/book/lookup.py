"""Finding contracts, and naming them in events."""

from typing import Any

from django.db.models import QuerySet

from contracts.book.errors import EditConflict
from contracts.models import Contract


def fresh(pk: int, version: int | None = None) -> Contract:
    """With a version, the caller says which state of the contract they were looking at."""
    contract = with_names().get(pk=pk)
    if version is not None and version != contract.version:
        raise EditConflict(contract)
    return contract


def with_names() -> QuerySet[Contract]:
    return Contract.objects.select_related("advertiser", "owner")


def identity(contract: Contract) -> dict[str, Any]:
    """How an event names a contract."""
    return {name: getattr(contract, name) for name in ("id", "external_id", "name", "version")}
