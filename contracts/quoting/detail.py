"""The slow parts of a quote: availability day by day, and counter-offers."""

import math
from dataclasses import replace

from contracts.book.current import Book
from contracts.book.sponsorships import expected_count
from contracts.models import Contract
from contracts.models.contract import revenue
from contracts.models.records import ByDay, Detail, Offer
from contracts.quoting.quotes import quote_terms
from contracts.quoting.rest_of_day import stretch
from contracts.quoting.stored import is_current, is_quotable, latest_quote
from gdplanner.engine.availability import availability
from gdplanner.engine.offers import Change, counter_offers
from gdplanner.engine.terms import Terms
from gdplanner.jobs.models import Job
from gdplanner.jobs.queue import enqueue_unless_failing
from gdplanner.publisher.models import Publisher
from gdplanner.terms.declared import PLANNED
from gdplanner.terms.types import Cap
from gdplanner.wording import audience, compact, day, period, weekdays

LONGEST_BY_DAY = 100  # days; a longer flight is shown by week


def ask_for_detail(contract: Contract, publisher: Publisher) -> Job | None:
    """The job that brings the contract's quote up to date, or None if none is needed."""
    stored = latest_quote(contract)
    if not is_quotable(contract, publisher):
        return None
    if stored and stored.detail is not None and is_current(contract, publisher):
        return None
    return enqueue_unless_failing(
        "contracts.detail", subject=f"contract {contract.pk}", pk=contract.pk
    )


def ask_for_quote(contract: Contract, publisher: Publisher) -> None:
    """For a contract in the book, which takes a whole plan without it.

    A CRM may read thousands in a row, so these wait in the slow queue.
    """
    if (
        contract.is_holding
        and is_quotable(contract, publisher)
        and not is_current(contract, publisher)
    ):
        enqueue_unless_failing(
            "contracts.requote", subject=f"contract {contract.pk}", pk=contract.pk
        )


def detail_of(book: Book, contract: Contract) -> Detail:
    return {"days": _by_day(book, contract), "offers": _offers(book, contract)}


def _by_day(book: Book, contract: Contract) -> ByDay:
    """What each day (or week) could give if it alone were bought, as impressions a day."""
    plan, demand = book.without(contract)[1], book.demand_of(contract)
    plan = plan.divided_for([demand])
    days = demand.days_within(book.supply.days)
    step = 1 if days.stop - days.start <= LONGEST_BY_DAY else 7
    needed = round(
        demand.goal / max(1, contract.weekdays.count(max(contract.start, book.today), contract.end))
    )
    found = ByDay(dates=[], matched=[], available=[], unsold=[], step=step, needed=needed)
    unsold = plan.unsold @ demand.match * demand.serves(book.supply.days)
    for first in range(days.start, days.stop, step):
        length = min(step, days.stop - first)
        alone = replace(demand, first_day=first, last_day=first + length - 1, daily_share=1)
        room = availability(plan, alone)
        found["dates"].append(book.supply.day(first).isoformat())
        found["matched"].append(int(room.matched / length))
        found["available"].append(room.available_asap // length)
        found["unsold"].append(int(unsold[first : first + length].mean()))
    return found


def _offers(book: Book, contract: Contract) -> list[Offer]:
    if contract.status != Contract.Status.CANDIDATE or contract.end < book.today:
        return []
    if contract.targeting.unknown_attributes(book.supply.segments):
        return []
    offers = _fitting_terms(book, contract.terms)
    return [
        {"change": change.value, "summary": _summary(change, terms)}
        | {name: term.type.to_json(getattr(terms, name)) for name, term in PLANNED.items()}
        | {
            "revenue": str(revenue(expected_count(book, terms), contract.cpm)),
            "goal": expected_count(book, terms),
        }
        for change, terms in offers.items()
    ]


def _fitting_terms(book: Book, terms: Terms) -> dict[Change, Terms]:
    if (factor := stretch(book, book.plan, terms)) == 1:
        return counter_offers(book.plan, book.supply, terms, book.today, book.demand)
    # Part of today has gone: search with a goal that allows for it, and check what is found.
    larger = replace(terms, goal=math.ceil(terms.goal * factor - 1e-6))
    found = counter_offers(book.plan, book.supply, larger, book.today, book.demand)
    offers = {change: replace(offer, goal=terms.goal) for change, offer in found.items()}
    if Change.GOAL in offers:
        offers[Change.GOAL] = replace(terms, goal=quote_terms(book, terms, quick=True)["available"])
    return {
        change: offer
        for change, offer in offers.items()
        if offer.goal and quote_terms(book, offer, quick=True)["fits"]
    }


def _summary(change: Change, terms: Terms) -> str:
    return {
        Change.GOAL: f"Lower the goal to {compact(terms.goal, down=True)}",
        Change.PACING: "Deliver as soon as possible, not evenly",
        Change.END: f"End on {day(terms.end)}",
        Change.START: f"Move the flight to {period(terms.start, terms.end)}",
        Change.TARGETING: f"Widen the targeting to {audience(terms.targeting, 100)}",
        Change.SHARE: f"Lower the share of voice to {terms.share}%",
        Change.WEEKDAYS: f"Serve on more days: {weekdays(terms.weekdays)}",
        Change.FREQUENCY_CAP: f"Loosen the frequency cap to {Cap().text(terms.frequency_cap)}",
    }[change]
