"""One line's net revenue, by month.

What it has earned by each month's end is rounded, and a month gets the difference from the last.
So the months sum to the net exactly, and none is more than one minor unit off its true share.
"""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from contracts.models import Contract
from gdplanner.terms.money import Pricing


class Served(NamedTuple):
    """A month's actuals."""

    impressions: int
    days: int  # on which there were any


def month_of(day: date, later: int = 0) -> date:
    """A month is named by its first day."""
    year, month = divmod(12 * day.year + day.month - 1 + later, 12)
    return date(year, month + 1, 1)


def month_end(day: date) -> date:
    return month_of(day, 1) - timedelta(1)


def months_between(first: date, last: date) -> list[date]:
    count = 12 * (last.year - first.year) + last.month - first.month + 1
    return [month_of(first, later) for later in range(count)]


def over_flight(line: Contract, amount: Decimal, digits: int) -> dict[date, Decimal]:
    """The same for each serving day."""
    months, weekdays = months_between(line.start, line.end), line.weekdays
    days = [weekdays.count(max(m, line.start), min(month_end(m), line.end)) for m in months]
    return dict(zip(months, _parts(amount, days, sum(days), digits), strict=True))


def as_delivered(
    line: Contract, amount: Decimal, actuals: Mapping[date, Served]
) -> dict[date, Decimal]:
    """By impressions up to the goal or, where the buyer pays for time, by days."""
    months = sorted(actuals)
    if line.pricing == Pricing.CPD or (line.is_sponsorship and line.pricing == Pricing.FLAT):
        done, whole = [actuals[month].days for month in months], line.serving_days
    else:
        done, whole = [actuals[month].impressions for month in months], line.goal
    return dict(zip(months, _parts(amount, done, whole, line.minor_digits), strict=True))


def _parts(amount: Decimal, steps: Iterable[int], whole: int, digits: int) -> Iterator[Decimal]:
    """In whole minor units, since a product of two large numbers can pass Decimal's precision."""
    units, done, paid = int(amount.scaleb(digits)), 0, 0
    for step in steps:
        done = min(whole, done + step)
        due = (2 * units * done + whole) // (2 * whole) if whole else 0  # half up
        yield Decimal(due - paid).scaleb(-digits)
        paid = due
