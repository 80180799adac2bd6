"""A candidate's chance, and the goal that would be safe.

Both are exact for the scenarios, though most are never solved alone. Less traffic never makes
more available, so one solve on the least traffic of several scenarios vouches for all of them.
"""

from bisect import insort
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.availability import Availability, availability, largest_goal
from gdplanner.engine.chance.outcome import delivering_most, sharing_losses
from gdplanner.engine.chance.shares import chance_of
from gdplanner.engine.plan import Plan
from gdplanner.engine.scenarios.draws import Scenarios
from gdplanner.engine.sponsorship import largest_share
from gdplanner.engine.terms import Demand, expected_count

ONE_IN = 10  # scenarios, in which a safe goal may fail to fit


@dataclass(frozen=True)
class QuoteChance:
    chance: float
    available_safe: int
    chance_assumed: bool  # whether the forecast's error is assumed, and not measured
    available_safe_share: int | None = None  # of a sponsorship, in percent


def quote_chance(
    plan: Plan, candidate: Demand, scenarios: Scenarios, room: Availability | None = None
) -> QuoteChance:
    """The scenarios cover the plan's days. `room` is the candidate's quote, if that is at hand."""
    if scenarios.expected.counts.shape != plan.forecast.shape:
        raise ValueError("The scenarios and the plan must cover the same days and segments.")
    room = room or availability(plan, candidate)
    if not room.matched:
        return QuoteChance(0.0, 0, scenarios.errors.assumed, room.available_share)
    search = _Search(plan.demands, candidate, scenarios, room.available_share or room.available)
    search.settle_all()
    chance, assumed = chance_of(search.hits, scenarios.count), scenarios.errors.assumed
    if candidate.share:
        return QuoteChance(chance, expected_count(room.matched, search.safe), assumed, search.safe)
    return QuoteChance(chance, search.safe, assumed)


class _Search:
    """Amounts are impressions, or percent for a sponsorship."""

    def __init__(
        self, book: Sequence[Demand], candidate: Demand, scenarios: Scenarios, available: int
    ) -> None:
        self._book, self._candidate, self._draws = book, candidate, scenarios.draws()
        self._asked = candidate.share or max(candidate.goal, 1)
        self._lowest = [available] * (scenarios.count // ONE_IN + 1)
        flight = candidate.days_within(scenarios.expected.days)
        in_flight = candidate.seen_from(flight.start)
        self._matched = [in_flight.matched(draw.traffic(flight)) for draw in self._draws]
        self._yield = 0.0  # what the last solve made available of the traffic that it matched
        self.hits = 0

    @property
    def safe(self) -> int:
        return self._lowest[-1]

    def settle_all(self) -> None:
        waiting = sorted(range(len(self._draws)), key=self._matched.__getitem__)
        most = len(waiting)
        while waiting:
            if not self._at_stake(waiting[0]):
                del waiting[0]
                continue
            size, traffic = self._group(waiting[:most])
            amount = self._available(traffic)
            self._yield = amount / max(1.0, self._candidate.matched(traffic))
            unsettled = [n for n in waiting[:size] if size > 1 and amount < self._at_stake(n)]
            self.hits += (size - len(unsettled)) * (amount >= self._asked)
            if size == 1:
                insort(self._lowest, amount)
                self._lowest.pop()
            most = max(1, size // 2) if unsettled else most + 1
            waiting[:size] = unsettled

    def _at_stake(self, number: int) -> float:
        """Once this much is known to be available in a scenario, more would change nothing."""
        may_fit = self._candidate.share or self._matched[number] + 1 >= self._asked
        return max(self.safe, self._asked if may_fit else 0)

    def _group(self, numbers: list[int]) -> tuple[int, Floats]:
        """How many of the first are likely to pass together, and the least traffic among them."""
        least = self._draws[numbers[0]].traffic()
        for size, number in enumerate(numbers[1:], 1):
            if self._yield * self._matched[numbers[0]] < self._at_stake(number):
                return size, least
            joint = np.minimum(least, self._draws[number].traffic())
            if self._yield * self._candidate.matched(joint) < self._at_stake(number):
                return size, least
            least = joint
        return len(numbers), least

    def _available(self, traffic: Floats) -> int:
        candidate = self._candidate
        if candidate.share:
            return largest_share(sharing_losses(traffic, self._book), candidate)
        return largest_goal(delivering_most(traffic, self._book, [candidate]), candidate)
