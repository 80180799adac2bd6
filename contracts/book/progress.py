"""How much a contract has delivered."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.conf import settings
from django.db.models import QuerySet
from django.utils.module_loading import import_string

from contracts.models import Contract


@dataclass(frozen=True)
class Delivered:
    impressions: int = 0
    is_estimate: bool = False


def actual_totals(
    contracts: QuerySet[Contract], today: date, start: date | None = None
) -> dict[int, int]:
    """Actuals belong to the app above, so the book asks for their sums by name."""
    totals: dict[int, int] = import_string(settings.ACTUAL_TOTALS)(contracts, today, start)
    return totals


def delivered(contract: Contract, today: date, actual: int | None = None) -> Delivered:
    if contract.status != Contract.Status.BOOKED:
        return Delivered()
    if actual is not None:
        return Delivered(actual)
    first = max(contract.start, contract.estimate_from or contract.start)
    if contract.pause or today <= first:
        return Delivered(contract.estimate_base, is_estimate=contract.estimate_base > 0)
    days = max(1, contract.weekdays.count(first, contract.end))
    elapsed = min(contract.weekdays.count(first, today - timedelta(1)), days)
    left = max(0, contract.goal - contract.estimate_base)
    estimate = contract.estimate_base + left * elapsed // days
    return Delivered(estimate, is_estimate=estimate > 0)


def delivered_by(contract: Contract, today: date) -> Delivered:
    """By its terms as they are in memory."""
    totals = actual_totals(Contract.objects.filter(pk=contract.pk), today, contract.start)
    return delivered(contract, today, totals.get(contract.pk))
