"""How much more can be sold with one targeting, flight and pacing."""

import math
from dataclasses import dataclass, field

import numpy as np

from gdplanner.engine import sponsorship
from gdplanner.engine.arrays import Floats
from gdplanner.engine.figures import count
from gdplanner.engine.flow import network
from gdplanner.engine.flow.room import Room
from gdplanner.engine.plan import Plan
from gdplanner.engine.terms import Demand, expected_count


@dataclass(frozen=True)
class Contender:
    contract: int  # an index into the plan's demands
    impressions: float  # what it holds of the inventory that has run out


@dataclass(frozen=True)
class Availability:
    matched: float
    available: int
    available_asap: int
    fits: bool
    contending: tuple[Contender, ...]
    # Of a sponsorship, in percent. `available` is then the count that this is expected to come to.
    available_share: int | None = field(default=None, kw_only=True)


def availability(plan: Plan, candidate: Demand) -> Availability:
    """The largest goal that is delivered in full without lowering what the book delivers."""
    if candidate.share:
        return _of_sponsorship(plan, candidate)
    plan = plan.divided_for([candidate])
    return network.with_enough_shares(lambda spare: _availability(plan, candidate, spare))


def shortage(plan: Plan, candidate: Demand) -> float:
    """How much of its goal a candidate would miss, under the daily cap that this goal gives it.

    For a sponsorship, how much would be missed because of it.
    """
    if candidate.share:
        return sponsorship.shortage_from(plan, candidate)
    plan = plan.divided_for([candidate])

    def attempt(spare: int) -> float:
        room = plan.room_for(candidate, spare)
        cap = min(candidate.daily_cap, candidate.goal)
        full, capped = room.fill(cap)
        return max(0.0, candidate.goal - full - capped * cap)

    return network.with_enough_shares(attempt)


def largest_goal(plan: Plan, candidate: Demand) -> int:
    """A standard candidate's `available` alone, in about half the time."""
    plan = plan.divided_for([candidate])

    def attempt(spare: int) -> float:
        room = plan.room_for(candidate, spare)
        if candidate.daily_share >= 1:
            return room.fill(math.inf)[0]
        return _largest_paced_goal(room, candidate.matched(plan.supply), candidate.daily_share)

    return math.floor(network.with_enough_shares(attempt) + plan.slack)


def _availability(plan: Plan, candidate: Demand, spare: int) -> Availability:
    room = plan.room_for(candidate, spare)
    asap, _ = room.fill(math.inf)
    paced = _largest_paced_goal(room, asap, candidate.daily_share)

    available = math.floor(paced + plan.slack)
    return Availability(
        matched=count(candidate.matched(plan.forecast)),
        available=available,
        available_asap=math.floor(asap + plan.slack),
        fits=candidate.goal <= available,
        contending=largest_first(room.held_in_the_way()),
    )


def _of_sponsorship(plan: Plan, candidate: Demand) -> Availability:
    share, matched = sponsorship.largest_share(plan, candidate), candidate.matched(plan.forecast)
    return Availability(
        matched=count(matched),
        available=expected_count(matched, share),
        available_asap=expected_count(matched, share),
        fits=candidate.share <= share,
        contending=largest_first(sponsorship.held_in_the_way(plan, candidate, share)),
        available_share=share,
    )


def largest_first(held: Floats) -> tuple[Contender, ...]:
    counts = held.round(2)
    ranked = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts > 0)]
    return tuple(map(Contender, ranked.tolist(), counts[ranked].tolist()))


def _largest_paced_goal(room: Room, goal: float, daily_share: float) -> float:
    """Newton's method from above, since the cap falls with the goal.

    A cut with `full` impressions and `capped` days lets through full + capped × share × goal.
    The goal at which that equals the goal is the next trial.
    """
    while daily_share < 1 and goal > 0:
        full, capped = room.fill(daily_share * goal)
        uncapped_share = 1 - capped * daily_share
        if uncapped_share < 1e-12 or full / uncapped_share >= goal * (1 - 1e-15):
            break
        goal = full / uncapped_share
    return goal
