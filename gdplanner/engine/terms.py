"""A contract's terms, and the demand that they put on a supply."""

import math
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from gdplanner.engine.arrays import Flags
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.traffic import Supply

DEFAULT_HEADROOM = 1.25


class Pacing(StrEnum):
    EVEN = "even"
    ASAP = "asap"


@dataclass(frozen=True, eq=False)
class Demand:
    """A contract as the solver sees it. Days are indexes into the supply, and may lie outside."""

    goal: float
    match: Flags  # by segment
    first_day: int
    last_day: int
    daily_share: float = math.inf  # the most of its goal that one day may take

    @property
    def daily_cap(self) -> float:
        return self.goal * self.daily_share if self.goal else 0.0

    def days_within(self, days: int) -> slice:
        first = min(max(self.first_day, 0), days)
        return slice(first, min(max(self.last_day + 1, first), days))


@dataclass(frozen=True)
class Terms:
    goal: int
    start: date
    end: date
    pacing: Pacing = Pacing.EVEN
    targeting: Targeting = field(default_factory=Targeting)

    @property
    def flight_days(self) -> int:
        return (self.end - self.start).days + 1

    def demand(
        self,
        supply: Supply,
        *,
        today: date = date.min,
        delivered: int = 0,
        headroom: float = DEFAULT_HEADROOM,
    ) -> Demand:
        """What is still asked for from `today` on.

        An even contract may take headroom × max(goal / flight days, remaining / remaining days)
        on one day, so that one which is behind can catch up.
        """
        start = max(self.start, today)
        days_left = (self.end - start).days + 1
        remaining = max(0, self.goal - delivered) if days_left > 0 else 0
        share = math.inf
        if self.pacing == Pacing.EVEN and days_left > 0:
            as_signed = self.goal / remaining / self.flight_days if remaining else 0.0
            share = headroom * max(as_signed, 1 / days_left)
        match = self.targeting.match(supply.segments)
        return Demand(remaining, match, supply.index(start), supply.index(self.end), share)
