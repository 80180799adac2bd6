"""Quoting terms against the book."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, cast

from contracts.book.current import Book
from contracts.book.sponsorships import expected_count
from contracts.catalog.pricing import floor_cpm
from contracts.models import Contract
from contracts.models.records import Named, Quote
from contracts.quoting import rest_of_day
from contracts.quoting.verdicts import headline
from forecasting.supply import forecast_warning
from gdplanner.engine.availability import Availability, availability
from gdplanner.engine.figures import count
from gdplanner.engine.plan import Plan
from gdplanner.engine.quote import Quote as FullQuote
from gdplanner.engine.quote import quote
from gdplanner.engine.requote import Requoter
from gdplanner.engine.terms import Demand, Terms
from gdplanner.errors import InputError
from gdplanner.wording import coverage_warning, day

CONTENDERS_LISTED = 100
MISSPELT_LISTED = 3
# chances.py fills these in.
_OF_THE_CHANCE = (
    "chance",
    "available_safe",
    "available_safe_share",
    "chance_assumed",
    "chance_in_words",
)
_requoter = Requoter()


def quote_contract(book: Book, contract: Contract, *, quick: bool = False) -> Quote:
    """Against the book without it."""
    return quote_terms(book, contract.terms, instead_of=contract, quick=quick)


def requote(book: Book, contract: Contract) -> Quote:
    """The same figures, without solving if no change has reached it since this process last did."""
    return quote_terms(book, contract.terms, instead_of=contract, in_full=_requoter.quote)


def quote_terms(
    book: Book,
    terms: Terms,
    *,
    instead_of: Contract | None = None,
    quick: bool = False,
    in_full: Callable[[Plan, Demand], FullQuote] = quote,
) -> Quote:
    """`quick` leaves out what the terms would do to the plan, which takes most of the time.

    Only the keys of a QuickQuote are then there.
    """
    book = book.telling_apart([terms.targeting])
    others, plan = book.without(instead_of)
    already = book.delivered(instead_of).impressions if instead_of else 0
    demand = book.demand(terms, already)
    whole: Availability = (availability if quick else in_full)(plan, demand)
    result = rest_of_day.from_now(book, plan, terms, whole)
    if not terms.share and (
        owed := _still_owed(book, instead_of)
    ):  # it has been delivering in the hours that passed
        result = replace(
            result,
            available=max(result.available, min(owed, whole.available)),
            available_asap=max(result.available_asap, min(owed, whole.available_asap)),
        )

    goal_left = int(demand.goal) if terms.share else max(0, terms.goal - already)
    days_left = max(0, (terms.end - max(terms.start, book.today)).days + 1)
    covered = demand.days_within(book.supply.days)
    misspelt = _misspelt(book, terms, instead_of)
    guessed = _guessed(book, terms, instead_of)
    figures: dict[str, Any] = vars(result) | {
        **dict.fromkeys(_OF_THE_CHANCE),
        "goal_left": goal_left,
        # The solver sees no goal in a flight that is over.
        "fits": whole.fits if terms.share else goal_left <= result.available,
        "goal": expected_count(book, terms),
        "share": terms.share,
        "within_cap": count(result.matched * demand.reach) if demand.reach < 1 else None,
        "estimate": terms.is_estimate(book.frequencies) or bool(guessed),
        "flight_is_over": not days_left,
        "days_without_forecast": days_left - (covered.stop - covered.start),
        "z_flow_before": plan.figures.z_flow,
        "contending_count": len(result.contending),
        "contending": [
            {**named(others[contender.contract]), "impressions": contender.impressions}
            for contender in result.contending[:CONTENDERS_LISTED]
        ],
        "warnings": [*_warnings(book, terms, already), *guessed, *misspelt],
        "book_is_misspelt": bool(misspelt),
        "idle_exclusions": [
            value
            for _, value in terms.targeting.unknown_values(book.supply.segments, excluded=True)
        ],
    }
    if isinstance(result, FullQuote):
        figures["floor_cpm"] = str(floor_cpm(book.publisher.exchange_cpm, result.scarcity))
    quoted = cast(Quote, figures)
    quoted["verdict"] = headline(quoted)
    return quoted


def warnings_about(book: Book, terms: Terms, instead_of: Contract | None) -> tuple[list[str], bool]:
    """Without solving. Also whether these terms, or the book's, may be misspelt."""
    already = book.delivered(instead_of).impressions if instead_of else 0
    misspelt = _misspelt(book, terms, instead_of)
    idle = terms.targeting.unknown_values(book.supply.segments, excluded=True)
    return [*_warnings(book, terms, already), *misspelt], bool(misspelt or idle)


def _still_owed(book: Book, contract: Contract | None) -> int:
    """To a contract that is running, on the terms that it has in the book."""
    stored = book.find(contract.pk) if contract else None
    if stored is None or stored.phase(book.today) != "running":
        return 0
    return int(book.demands[stored.pk].goal)


def named(contract: Contract) -> Named:
    return {"id": contract.pk, "name": contract.name, "advertiser": contract.advertiser.name}


def _warnings(book: Book, terms: Terms, already: int) -> list[str]:
    warnings = [forecast_warning(book.forecast, book.today)]
    if terms.end < book.today:
        warnings.append(f"The flight ended on {day(terms.end)}.")
    elif book.supply.days:
        warnings.append(coverage_warning(max(terms.start, book.today), terms.end, book.supply))
    if terms.start < book.today <= terms.end and not already:
        warnings.append(
            f"The flight began on {day(terms.start)}. The whole goal must fit in the days left."
        )
    warnings += [rest_of_day.note(book, terms), *terms.notes(book.frequencies)]
    try:
        warnings += terms.targeting.check(book.supply.segments)
    except InputError as error:
        warnings += error.problems
    return [warning for warning in warnings if warning]


def _guessed(book: Book, terms: Terms, instead_of: Contract | None) -> list[str]:
    if terms.is_estimate(book.frequencies) or not any(
        other != instead_of and other.start <= terms.end and terms.start <= other.end
        for other in book.estimated
    ):
        return []
    return [
        "This is an estimate: other contracts on these dates have frequency caps, which are "
        "planned on a guess until a table of visitor frequencies is imported."
    ]


def _misspelt(book: Book, terms: Terms, instead_of: Contract | None) -> list[str]:
    return [
        warning
        for other, warning in book.misspelt.items()
        if other != instead_of and other.start <= terms.end and terms.start <= other.end
    ][:MISSPELT_LISTED]
