"""Summing actuals. The book reaches this through settings.ACTUAL_TOTALS."""

from datetime import date

from django.db.models import F, Q, QuerySet, Sum

from contracts.models import Contract


def counted_actuals(today: date, start: date | None = None) -> Q:
    """Today's wait until tomorrow, because the plan still counts all of today's supply."""
    return Q(actuals__day__gte=start or F("start"), actuals__day__lt=today)


def actual_totals(
    contracts: QuerySet[Contract], today: date, start: date | None = None
) -> dict[int, int]:
    """By id, for those that have actuals. `start` stands in for the stored start."""
    total = Sum("actuals__impressions", filter=counted_actuals(today, start))
    rows = contracts.order_by().values_list("pk").annotate(total=total)
    return {pk: int(total) for pk, total in rows if total is not None}
