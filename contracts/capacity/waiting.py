"""Orders that wait for a manager, the most pressing first."""

from django.db.models import Min, QuerySet

from contracts.book.lookup import with_lines
from contracts.models import Amendment, Contract, Order


def submitted_orders() -> QuerySet[Order]:
    return with_lines().filter(submitted_at__isnull=False).order_by("submitted_at")


def held_orders() -> QuerySet[Order]:
    """Those that have not been submitted too. Each has `held_until`."""
    held = with_lines().filter(all_lines__status=Contract.Status.RESERVED, submitted_at=None)
    return held.annotate(held_until=Min("all_lines__expires_at")).order_by("held_until", "pk")


def amended_orders() -> QuerySet[Order]:
    waiting = with_lines().filter(amendments__status=Amendment.Status.PENDING)
    return waiting.order_by("amendments__created_at")
