"""Counter-offers for a line that has not begun to deliver."""

import math
from dataclasses import replace

from contracts.book.current import Book
from contracts.book.sponsorships import expected_count
from contracts.models import Contract
from contracts.models.records import Offer
from contracts.quoting.rest_of_day import from_now, stretch
from gdplanner.engine.availability import availability
from gdplanner.engine.merging import carried_over
from gdplanner.engine.offers import Change, counter_offers
from gdplanner.engine.plan import Plan
from gdplanner.engine.terms import Terms
from gdplanner.terms.declared import PLANNED
from gdplanner.terms.types import Cap
from gdplanner.wording import audience, compact, day, period, weekdays


def offers_for(book: Book, plan: Plan, contract: Contract) -> list[Offer]:
    if contract.end < book.today:
        return []
    if contract.targeting.unknown_attributes(book.supply.segments):
        return []
    offers = _fitting_terms(book, plan, contract.terms)
    return [
        {"change": change.value, "summary": _summary(change, terms)}
        | {name: term.type.to_json(getattr(terms, name)) for name, term in PLANNED.items()}
        | {
            "revenue": str(contract.revenue_on(terms, expected_count(book, terms))),
            "goal": expected_count(book, terms),
        }
        for change, terms in offers.items()
    ]


def _fitting_terms(book: Book, plan: Plan, terms: Terms) -> dict[Change, Terms]:
    if (factor := stretch(book, plan, terms)) == 1:
        return counter_offers(plan, book.supply, terms, book.today, book.demand)

    def available(offer: Terms) -> int:
        finer = book.telling_apart([offer.targeting])
        on_finer = carried_over(plan, book.supply, finer.supply)
        return from_now(
            finer, on_finer, offer, availability(on_finer, finer.demand(offer))
        ).available

    # Part of today has gone: search with a goal that allows for it, and check what is found.
    larger = replace(terms, goal=math.ceil(terms.goal * factor - 1e-6))
    found = counter_offers(plan, book.supply, larger, book.today, book.demand)
    offers = {change: replace(offer, goal=terms.goal) for change, offer in found.items()}
    if Change.GOAL in offers:
        offers[Change.GOAL] = replace(terms, goal=available(terms))
    return {
        change: offer
        for change, offer in offers.items()
        if offer.goal and offer.goal <= available(offer)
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
