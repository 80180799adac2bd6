"""Remedies for a booked line that is short or at risk. The solver has checked each one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import partial

from gdplanner.engine.arrays import Floats
from gdplanner.engine.availability import availability, shortage
from gdplanner.engine.chance.outcome import delivering_most, sharing_losses
from gdplanner.engine.chance.quote import ONE_IN
from gdplanner.engine.figures import count
from gdplanner.engine.offers import earliest_end
from gdplanner.engine.oversold import NOTICEABLE
from gdplanner.engine.plan import Plan
from gdplanner.engine.scenarios.draws import Scenarios
from gdplanner.engine.terms import Demand, Terms
from gdplanner.engine.traffic import Supply
from gdplanner.engine.what_if import short_by_contract
from gdplanner.engine.widening import smallest_widening

MOST_COMPETITORS_TRIED = 5


class Cure(StrEnum):
    EXTEND = "extend"
    WIDEN = "widen"
    SLOW_COMPETITOR = "slow_competitor"  # it gets a later end, so that it too is delivered


@dataclass(frozen=True)
class Remedy:
    cure: Cure
    contract: int  # whose terms change: the line's own, or the competitor's
    terms: Terms


@dataclass(frozen=True)
class Remedies:
    short: float  # what the line misses if all others go first
    cautious: bool  # whether that is on a bad scenario, since the forecast itself is enough
    found: tuple[Remedy, ...]  # each is enough on its own


def remedies(
    plan: Plan,
    supply: Supply,
    book: Sequence[Terms],
    line: int,
    today: date,
    demand_of: Callable[[int, Terms], Demand],
    scenarios: Scenarios | None = None,
) -> Remedies:
    """`demand_of(contract, terms)` is what a contract would still ask for on those terms.

    A line that the plan delivers is judged on the scenario that one in ten is worse than.
    A sponsorship has no count to make up, and gets no remedy.
    """
    demand, others = plan.demands[line], _without(plan.demands, line)
    if demand.share or not demand.goal:
        return Remedies(0.0, False, ())

    def short_on(traffic: Floats) -> float:
        return shortage(delivering_most(traffic, others, [demand]), demand)

    traffic, cautious = plan.forecast, False
    if scenarios and short_on(traffic) < NOTICEABLE:
        ranked = sorted(range(scenarios.count), key=lambda n: -short_on(scenarios.traffic(n)))
        traffic, cautious = scenarios.traffic(ranked[scenarios.count // ONE_IN]), True
    rest = delivering_most(traffic, others, [demand])
    if (short := shortage(rest, demand)) < NOTICEABLE:
        return Remedies(0.0, cautious, ())

    own = {
        Cure.EXTEND: earliest_end(rest, supply, book[line], today, partial(demand_of, line)),
        Cure.WIDEN: smallest_widening(rest, supply, book[line], partial(demand_of, line)),
    }
    found = [Remedy(cure, line, terms) for cure, terms in own.items() if terms]

    in_the_way = (
        one.contract + (one.contract >= line) for one in availability(rest, demand).contending
    )
    for rival in [one for one in in_the_way if not plan.demands[one].share][
        :MOST_COMPETITORS_TRIED
    ]:
        relieved = sharing_losses(traffic, _without(plan.demands, rival))
        if short_by_contract(relieved)[line - (rival < line)]:
            continue
        if slower := earliest_end(relieved, supply, book[rival], today, partial(demand_of, rival)):
            found.append(Remedy(Cure.SLOW_COMPETITOR, rival, slower))
            break
    return Remedies(count(short), cautious, tuple(found))


def _without(demands: Sequence[Demand], contract: int) -> list[Demand]:
    return [*demands[:contract], *demands[contract + 1 :]]
