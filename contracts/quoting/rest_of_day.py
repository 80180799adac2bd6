"""The hours of today that have passed can't be sold, although the plan counts whole days.

With a share f of the day to come, a deal can have  f × (what it could have from this morning)
+ (1 − f) × (what it could have from tomorrow).  Both can be delivered, so any mix of them can.
"""

import math
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta

from django.utils import timezone

from contracts.book.current import Book
from contracts.models import Contract
from gdplanner.engine.availability import Availability, availability
from gdplanner.engine.figures import count
from gdplanner.engine.plan import Plan
from gdplanner.engine.terms import Demand, Terms
from gdplanner.publisher.models import Publisher

_HOUR, _MINUTE = timedelta(hours=1), timedelta(minutes=1)


def counted_from(publisher: Publisher) -> datetime:
    """The next full hour, so that a quote holds until then. Its first minute is let pass."""
    local = (timezone.now() - _MINUTE).astimezone(publisher.zone)
    return local.replace(minute=0, second=0, microsecond=0).astimezone(UTC) + _HOUR


def current_since(publisher: Publisher) -> datetime:
    """An older quote on a flight that includes today has counted hours that are gone."""
    return counted_from(publisher) - _HOUR + _MINUTE


def share_to_come(book: Book, terms: Terms) -> float:
    """1 if the hours make no difference to these terms."""
    today, zone = book.today, book.publisher.zone
    if terms.is_sponsorship or not (terms.start <= today <= terms.end and today in terms.weekdays):
        return 1.0
    morning, midnight = (
        datetime.combine(today + timedelta(days), time(), zone).astimezone(UTC) for days in (0, 1)
    )
    return min(1.0, max(0.0, (midnight - counted_from(book.publisher)) / (midnight - morning)))


def from_now(book: Book, plan: Plan, terms: Terms, whole: Availability) -> Availability:
    """`whole` counts all of today. Only the figures of what is on offer are lowered."""
    if (share := share_to_come(book, terms)) == 1:
        return whole
    later = availability(plan, book.demand(replace(terms, start=book.today + timedelta(1))))

    def mixed(all_day: float, tomorrow: float) -> float:
        return min(all_day, share * all_day + (1 - share) * tomorrow)

    return replace(
        whole,
        matched=count(mixed(whole.matched, later.matched)),
        available=math.floor(mixed(whole.available, later.available) + 1e-6),
        available_asap=math.floor(mixed(whole.available_asap, later.available_asap) + 1e-6),
    )


def stretch(book: Book, plan: Plan, terms: Terms) -> float:
    """By how much a goal must grow to be as hard to fit in whole days as it is from now."""
    if share_to_come(book, terms) == 1:
        return 1.0
    whole = availability(plan, book.demand(terms))
    return max(1, whole.available / max(0.5, from_now(book, plan, terms, whole).available))


def stretched(book: Book, plan: Plan, contract: Contract) -> Demand:
    """Its demand, for checks of several contracts together. A booked one has had those hours."""
    demand = book.demand_of(contract)
    if contract.status == Contract.Status.BOOKED or contract.is_sponsorship:
        return demand
    factor = stretch(book, plan, contract.terms)
    return demand if factor == 1 else replace(demand, goal=demand.goal * factor)


def note(book: Book, terms: Terms) -> str | None:
    if (share := share_to_come(book, terms)) == 1:
        return None
    if not share:
        return "Today is nearly over, so none of it is counted."
    hour = counted_from(book.publisher).astimezone(book.publisher.zone)
    return f"The flight includes today, and only the rest of the day is counted, from {hour:%H:%M}."
