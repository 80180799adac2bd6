"""A quote's chance of delivery. It takes some twenty solves, so it follows the verdict."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from contracts.book.current import Book
from contracts.models import Contract
from contracts.models.records import QuickQuote
from contracts.quoting.rest_of_day import stretched
from contracts.quoting.verdicts import chance_sentence
from gdplanner.engine.availability import availability
from gdplanner.engine.chance.joint import joint_chance
from gdplanner.engine.chance.quote import quote_chance
from gdplanner.engine.chance.shares import chance_of
from gdplanner.engine.terms import Terms

AnyQuote = TypeVar("AnyQuote", bound=QuickQuote)


def with_chance(
    book: Book, quote: AnyQuote, terms: Terms, instead_of: Contract | None = None
) -> AnyQuote:
    """`quote` is that of these terms."""
    book = book.telling_apart([terms.targeting])
    plan = book.without(instead_of)[1]
    demand = book.demand(terms, book.delivered(instead_of).impressions if instead_of else 0)
    whole = availability(plan, demand)
    # The quote leaves out the hours of today that have passed, and the scenarios are whole days.
    stretch = max(1, whole.available / max(0.5, quote["available"]))
    found = quote_chance(plan, replace(demand, goal=demand.goal * stretch), book.scenarios, whole)
    is_done = quote["fits"] and not (quote["goal_left"] or quote["share"])
    scenarios, fuller = book.scenarios.count, quote.copy()
    fuller["chance"] = chance_of(scenarios, scenarios) if is_done else found.chance
    safe = math.floor(found.available_safe / stretch + 1e-6)
    fuller["available_safe"] = min(safe, quote["available"])
    fuller["available_safe_share"] = found.available_safe_share
    fuller["chance_assumed"] = found.chance_assumed
    fuller["chance_in_words"] = chance_sentence(fuller)
    return fuller


def chance_of_lines(book: Book, lines: Sequence[Contract]) -> float | None:
    """That they all fit, against the book without them. They may be changed in memory."""
    if not lines:
        return None
    if any(line.end < book.today for line in lines):
        return 0.0
    book = book.telling_apart(line.targeting for line in lines)
    plan = book.plan_without(line.pk for line in lines)
    demands = [stretched(book, plan, line) for line in lines]
    if len(demands) == 1:
        return quote_chance(plan, demands[0], book.scenarios).chance
    return joint_chance(plan.demands, demands, book.scenarios)
