"""Counter-offers: the nearest terms that fit, changing one thing at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from enum import StrEnum
from itertools import islice

from gdplanner.engine.availability import availability, shortage
from gdplanner.engine.branches import hierarchy
from gdplanner.engine.plan import Plan
from gdplanner.engine.segments import UNKNOWN, Segments, fold
from gdplanner.engine.targeting import Group, Rule, Targeting
from gdplanner.engine.terms import Demand, Pacing, Terms
from gdplanner.engine.traffic import Supply

MOST_WIDENINGS_TRIED = 60


class Change(StrEnum):
    GOAL = "goal"
    PACING = "pacing"
    END = "end"
    START = "start"
    TARGETING = "targeting"


def counter_offers(
    plan: Plan, supply: Supply, terms: Terms, today: date, demand_of: Callable[[Terms], Demand]
) -> dict[Change, Terms]:
    """For a contract that has not begun to deliver. Empty if it fits as it is."""
    room = availability(plan, demand_of(terms))
    if room.fits:
        return {}
    flights = _Flights(plan, demand_of)
    found = {
        Change.GOAL: replace(terms, goal=room.available) if room.available else None,
        Change.PACING: replace(terms, pacing=Pacing.ASAP),
        Change.END: flights.first_that_fits(_later_ends(terms, supply, today)),
        Change.START: flights.first_that_fits(_later_starts(terms, supply, today)),
        Change.TARGETING: _smallest_widening(plan, supply, terms, demand_of),
    }
    return {
        change: offer
        for change, offer in found.items()
        if offer and availability(plan, demand_of(offer)).fits
    }


def _later_ends(terms: Terms, supply: Supply, today: date) -> Iterator[Terms]:
    first = max(terms.end + timedelta(1), today, supply.first_day)
    return (replace(terms, end=supply.day(day)) for day in range(supply.index(first), supply.days))


def _later_starts(terms: Terms, supply: Supply, today: date) -> Iterator[Terms]:
    """The whole flight moves, and keeps its length."""
    first = max(terms.start + timedelta(1), today, supply.first_day)
    for start in map(supply.day, range(supply.index(first), supply.days - terms.flight_days + 1)):
        yield replace(terms, start=start, end=start + (terms.end - terms.start))


class _Flights:
    """Searches flights that each end a day after the last.

    A longer flight lowers an even contract's daily cap, so fitting is not monotone and bisection
    could miss the first. Instead, a flight is skipped while the days added since the last solve
    could not have made up its shortage even if they were empty.
    """

    def __init__(self, plan: Plan, demand_of: Callable[[Terms], Demand]) -> None:
        self._plan, self._demand_of = plan, demand_of

    def first_that_fits(self, flights: Iterator[Terms]) -> Terms | None:
        missing = 0.0
        for terms in flights:
            demand = self._demand_of(terms)
            missing -= min(demand.daily_cap, self._plan.supply[demand.last_day] @ demand.match)
            if missing <= self._plan.slack:
                missing = shortage(self._plan, demand)
                if missing <= self._plan.slack:
                    return terms
        return None


def _smallest_widening(
    plan: Plan, supply: Supply, terms: Terms, demand_of: Callable[[Terms], Demand]
) -> Terms | None:
    demand = demand_of(terms)
    by_segment = plan.supply[demand.days_within(supply.days)].sum(axis=0)

    def added(targeting: Targeting) -> float:
        return float(by_segment @ (targeting.match(supply.segments) & ~demand.match))

    needed = shortage(plan, demand) - plan.slack
    sized = [(added(wider), wider) for wider in _widenings(terms.targeting, supply, added)]
    hopeful = (wider for size, wider in sorted(sized, key=lambda pair: pair[0]) if size >= needed)
    for wider in [*islice(hopeful, MOST_WIDENINGS_TRIED), Targeting()]:
        offer = replace(terms, targeting=wider)
        if shortage(plan, demand_of(offer)) <= plan.slack:
            return offer
    return None


def _widenings(
    targeting: Targeting, supply: Supply, added: Callable[[Targeting], float]
) -> Iterator[Targeting]:
    """One rule at a time: one more value, the largest few more values, or no rule."""
    for index, group in enumerate(targeting.groups):
        before, after = targeting.groups[:index], targeting.groups[index + 1 :]
        for rule in group:
            yield from _widenings_of(rule, group, (before, after), supply.segments, added)


def _widenings_of(
    rule: Rule,
    group: Group,
    around: tuple[tuple[Group, ...], tuple[Group, ...]],
    segments: Segments,
    added: Callable[[Targeting], float],
) -> Iterator[Targeting]:
    def with_rules(rules: Iterable[Rule]) -> Targeting:
        return Targeting.any_of([*around[0], (one for one in rules if one.values), *around[1]])

    def letting_in(values: list[str]) -> Targeting:
        kept = (v for v in rule.values if v not in values)
        wider = replace(rule, values=tuple(kept) if rule.exclude else (*rule.values, *values))
        return with_rules(wider if other is rule else other for other in group)

    sizes = {value: added(letting_in([value])) for value in _left_out(rule, segments)}
    largest = sorted(filter(sizes.get, sizes), key=lambda value: -sizes[value])
    yield from (letting_in([value]) for value in largest)
    yield from (letting_in(largest[:n]) for n in range(2, min(len(largest), 5) + 1))
    # Values and branches of one attribute are alternatives, so they go together.
    alike = fold(rule.attribute), rule.exclude
    yield with_rules(other for other in group if (fold(other.attribute), other.exclude) != alike)


def _left_out(rule: Rule, segments: Segments) -> Sequence[str]:
    attribute = segments.find_attribute(rule.attribute)
    if rule.exclude or attribute is None:
        return rule.values
    known = hierarchy(segments, attribute).names if rule.branch else segments.values[attribute]
    named = {UNKNOWN, *map(fold, rule.values)}
    return [value for value in known if fold(value) not in named]
