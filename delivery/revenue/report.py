"""Net revenue by month, and by advertiser, product or owner."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.db.models import Count, F, Max, Min, Q, QuerySet, Sum
from django.db.models.functions import TruncMonth

from contracts.models import Contract
from delivery.models import Actual
from delivery.revenue.spread import (
    Served,
    as_delivered,
    month_end,
    month_of,
    months_between,
    over_flight,
)

# By a line's status, and then by its actuals.
FIGURES = {
    "booked": "Booked",
    "reserved": "Held",
    "candidate": "Pipeline",
    "delivered": "Delivered",
}
_STATUSES = (Contract.Status.BOOKED, Contract.Status.RESERVED, Contract.Status.CANDIDATE)
GROUPINGS: dict[str, Callable[[Contract], str]] = {
    "advertiser": lambda line: line.advertiser.name,
    "product": lambda line: line.product.name if line.product else "",
    "owner": lambda line: line.owner.username if line.owner else "",
}


@dataclass
class Amounts:
    booked: Decimal = Decimal(0)
    reserved: Decimal = Decimal(0)
    candidate: Decimal = Decimal(0)
    delivered: Decimal = Decimal(0)

    def add(self, other: "Amounts") -> None:
        self.booked += other.booked
        self.reserved += other.reserved
        self.candidate += other.candidate
        self.delivered += other.delivered


@dataclass(frozen=True)
class Entry:
    """One line in one month."""

    line: Contract
    month: date
    amounts: Amounts
    impressions: int | None  # delivered, if it has actuals


@dataclass(frozen=True)
class Report:
    months: list[date]
    entries: list[Entry]

    @classmethod
    def of(cls, lines: QuerySet[Contract], start: date | None, end: date | None) -> "Report":
        """For the whole months that the dates touch. One that is left out follows the lines."""
        if not (start and end):
            first, last = _extent(lines)
            start = start or min(filter(None, (first, end)), default=None)
            end = end or max(filter(None, (last, start)), default=None)
        if not (start and end):
            return cls([], [])
        return cls(
            months_between(start, end), list(_entries(lines, month_of(start), month_end(end)))
        )

    @cached_property
    def total(self) -> Amounts:
        return _sum(self.entries)

    @cached_property
    def by_month(self) -> dict[date, Amounts]:
        found = {month: Amounts() for month in self.months}
        for entry in self.entries:
            found[entry.month].add(entry.amounts)
        return found

    def by(self, grouping: str) -> dict[str, "Report"]:
        """The largest first. Lines with no product, or no owner, have a blank name."""
        groups = defaultdict[str, Report](lambda: Report(self.months, []))
        for entry in self.entries:
            groups[GROUPINGS[grouping](entry.line)].entries.append(entry)

        def rank(name: str) -> tuple[Decimal, Decimal, str]:
            total = groups[name].total
            return -total.booked, -total.reserved - total.candidate, name

        return {name: groups[name] for name in sorted(groups, key=rank)}


def _sum(entries: Iterable[Entry]) -> Amounts:
    total = Amounts()
    for entry in entries:
        total.add(entry.amounts)
    return total


def _counted_actuals(lines: QuerySet[Contract]) -> QuerySet[Actual]:
    """A line that was canceled has still delivered what it did."""
    signed = lines.filter(status__in=(Contract.Status.BOOKED, Contract.Status.CANCELED))
    return Actual.objects.filter(contract__in=signed, day__gte=F("contract__start"))


def _extent(lines: QuerySet[Contract]) -> tuple[date | None, date | None]:
    flights = lines.filter(status__in=_STATUSES).aggregate(Min("start"), Max("end"))
    served = _counted_actuals(lines).aggregate(Min("day"), Max("day"))
    days = list(filter(None, [*flights.values(), *served.values()]))
    return min(days, default=None), max(days, default=None)


def _entries(lines: QuerySet[Contract], first: date, last: date) -> Iterator[Entry]:
    served = _counted_actuals(lines).filter(day__range=(first, last)).values("contract")
    in_flight = Q(status__in=_STATUSES, start__lte=last, end__gte=first)
    wanted = lines.filter(in_flight | Q(pk__in=served))
    actuals = _by_month(_counted_actuals(wanted).filter(day__lte=last))
    for line in wanted.select_related("order", "advertiser", "owner", "product").order_by("pk"):
        net, own = line.net, actuals.get(line.pk, {})
        sold = over_flight(line, net, line.minor_digits) if line.status in _STATUSES else {}
        delivered = as_delivered(line, net, own) if own else {}
        for month in sorted(month for month in {*sold, *delivered} if first <= month <= last):
            stated = {line.status: sold[month]} if month in sold else {}
            amounts = Amounts(**stated, delivered=delivered.get(month, Decimal(0)))
            yield Entry(line, month, amounts, own[month].impressions if month in own else None)


def _by_month(actuals: QuerySet[Actual]) -> dict[int, dict[date, Served]]:
    rows = actuals.values_list("contract", TruncMonth("day")).annotate(
        total=Sum("impressions"), days=Count("pk", filter=Q(impressions__gt=0))
    )
    found = defaultdict[int, dict[date, Served]](dict)
    for pk, month, total, days in rows:
        found[pk][month] = Served(int(total), days)
    return found
