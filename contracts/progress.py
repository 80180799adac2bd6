"""How much a contract has delivered."""

from dataclasses import dataclass
from datetime import date

from django.db.models import F, Q, QuerySet, Sum

from contracts.models import Contract


@dataclass(frozen=True)
class Delivered:
    impressions: int = 0
    is_estimate: bool = False


def counted_actuals(today: date) -> Q:
    """Today's wait until tomorrow, because the plan still counts all of today's supply."""
    return Q(actuals__day__gte=F("start"), actuals__day__lt=today)


def actual_totals(contracts: QuerySet[Contract], today: date) -> dict[int, int]:
    total = Sum("actuals__impressions", filter=counted_actuals(today))
    rows = contracts.order_by().values_list("pk").annotate(total=total)
    return {pk: int(total) for pk, total in rows if total is not None}


def delivered(contract: Contract, today: date, actual: int | None = None) -> Delivered:
    if contract.status != Contract.Status.BOOKED:
        return Delivered()
    if actual is not None:
        return Delivered(actual)
    first = max(contract.start, contract.estimate_from or contract.start)
    days = max(1, (contract.end - first).days + 1)
    elapsed = min(max(0, (today - first).days), days)
    left = max(0, contract.goal - contract.estimate_base)
    estimate = contract.estimate_base + left * elapsed // days
    return Delivered(estimate, is_estimate=estimate > 0)


def delivered_by(contract: Contract, today: date) -> Delivered:
    """By its terms as they are in memory."""
    actuals = contract.actuals.filter(day__gte=contract.start, day__lt=today)
    return delivered(contract, today, actuals.aggregate(total=Sum("impressions"))["total"])
