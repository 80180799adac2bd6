"""A contract's terms, and the demand that they put on a supply."""

import math
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum

import numpy as np

from gdplanner.engine.arrays import Flags, Floats
from gdplanner.engine.caps import FrequencyCap
from gdplanner.engine.counts import Counts
from gdplanner.engine.frequencies import Frequencies
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.traffic import AnySupply
from gdplanner.engine.weekdays import Weekdays

DEFAULT_HEADROOM = 1.25
EVERY_DAY = 0b1111111


class Pacing(StrEnum):
    EVEN = "even"
    ASAP = "asap"


class Kind(StrEnum):
    STANDARD = "standard"
    SPONSORSHIP = "sponsorship"


@dataclass(frozen=True, eq=False)
class Demand:
    """A contract as the solver sees it. Days are indexes into the supply, and may lie outside."""

    goal: float
    match: Flags  # by segment
    first_day: int
    last_day: int
    daily_share: float = math.inf  # the most of its goal that one day may take
    weekdays: int = EVERY_DAY  # day d is served if bit d % 7 is set
    share: int = 0  # of a sponsorship, in percent. Its goal is then only the expected count
    # Of a capped line: where each class of visitors ends, as a share of all impressions from the
    # lightest visitors' up, and the most of that class's supply that the line may take.
    class_ends: Floats | None = None
    class_limits: Floats | None = None

    @property
    def daily_cap(self) -> float:
        return self.goal * self.daily_share if self.goal else 0.0

    @property
    def reach(self) -> float:
        """The most of a cell's supply that its frequency cap allows."""
        if self.class_ends is None or self.class_limits is None:
            return math.inf
        return float(np.diff(self.class_ends, prepend=0.0) @ self.class_limits)

    @property
    def is_capped(self) -> bool:
        return self.class_ends is not None

    def seen_from(self, day: int) -> "Demand":
        """On a supply that starts on that day of this one's."""
        weekdays = (self.weekdays | self.weekdays << 7) >> day % 7 & EVERY_DAY
        first, last = self.first_day - day, self.last_day - day
        return replace(self, first_day=first, last_day=last, weekdays=weekdays)

    def days_within(self, days: int) -> slice:
        first = min(max(self.first_day, 0), days)
        return slice(first, min(max(self.last_day + 1, first), days))

    def serves(self, days: int) -> Flags:
        """By day of the supply: whether it is in the flight, and one of the weekdays."""
        served, flight = np.zeros(days, np.bool_), self.days_within(days)
        if self.weekdays == EVERY_DAY:
            served[flight] = True
        else:
            served[flight] = self.weekdays >> np.arange(flight.start, flight.stop) % 7 & 1
        return served

    def matched(self, table: Counts) -> float:
        """The sum of a [day, segment] table over the targeting and the serving days."""
        flight = self.days_within(len(table))
        return float((table[flight] @ self.match)[self.serves(len(table))[flight]].sum())


@dataclass(frozen=True)
class Terms:
    goal: int
    start: date
    end: date
    pacing: Pacing = Pacing.EVEN
    targeting: Targeting = field(default_factory=Targeting)
    kind: Kind = Kind.STANDARD
    share: int | None = None  # of a sponsorship, in whole percent. Its goal is not read
    weekdays: Weekdays = field(default_factory=Weekdays)
    frequency_cap: FrequencyCap | None = None

    @property
    def is_sponsorship(self) -> bool:
        return self.kind == Kind.SPONSORSHIP

    @property
    def serving_days(self) -> int:
        return self.weekdays.count(self.start, self.end)

    @property
    def flight_days(self) -> int:
        return (self.end - self.start).days + 1

    def problems(self) -> dict[str, str]:
        """By field: why these terms, as someone stated them, don't go together."""
        found = {}
        if self.share is not None and not 1 <= self.share <= 100:
            found["share"] = f"The share must be from 1 to 100 percent, not {self.share}."
        elif self.is_sponsorship and self.share is None:
            found["share"] = "A sponsorship needs a share of voice, from 1 to 100 percent."
        elif self.share is not None and not self.is_sponsorship:
            found["share"] = "Only a sponsorship has a share. A standard line has a goal instead."
        elif self.is_sponsorship and self.goal:
            found["goal"] = "A sponsorship promises a share, never a count: leave the goal blank."
        if self.start <= self.end and not self.serving_days:
            found["weekdays"] = (
                f"The flight has no serving day: none of {self.start} to {self.end} "
                f"is among the weekdays {self.weekdays.to_text()}."
            )
        return found

    def notes(self, frequencies: Frequencies | None = None) -> list[str]:
        """What whoever reads its figures must know about how the frequency cap is planned."""
        if not (cap := self.frequency_cap):
            return []
        if self.is_sponsorship:
            return [
                f"The sponsorship is planned at its full share. Under its cap of {cap.to_text()} "
                "it may serve fewer impressions than expected."
            ]
        estimate = (frequencies or Frequencies.from_mean()).estimate_note(cap, self.flight_days)
        return [note for note in (cap.note(self.flight_days), estimate) if note]

    def is_estimate(self, frequencies: Frequencies | None = None) -> bool:
        """Whether its figures rest on assumed visitor frequencies."""
        known, cap = frequencies or Frequencies.from_mean(), self.frequency_cap
        return bool(cap and not self.is_sponsorship and known.estimate_note(cap, self.flight_days))

    def demand(
        self,
        supply: AnySupply,
        *,
        today: date = date.min,
        delivered: int = 0,
        headroom: float = DEFAULT_HEADROOM,
        frequencies: Frequencies | None = None,
    ) -> Demand:
        """What is still asked for from `today` on.

        An even contract may take headroom × max(goal / serving days, remaining / serving days left)
        on one day, so that one which is behind can catch up. Without `frequencies`, a frequency
        cap is planned on an assumed mean.
        """
        start = max(self.start, today)
        whole = Demand(
            goal=0,
            match=self.targeting.match(supply.segments),
            first_day=supply.index(start),
            last_day=supply.index(self.end),
            weekdays=self.weekdays.mask(supply.first_day),
        )
        if self.is_sponsorship:
            share = self.share or 0
            return replace(
                whole, goal=expected_count(whole.matched(supply.counts), share), share=share
            )
        remaining = max(0, self.goal - delivered) if start <= self.end else 0
        daily_share = math.inf
        if self.pacing == Pacing.EVEN and (days_left := self.weekdays.count(start, self.end)):
            as_signed = self.goal / remaining / self.serving_days if remaining else 0.0
            daily_share = headroom * max(as_signed, 1 / days_left)
        if self.frequency_cap:
            cap = self.frequency_cap.planned(self.flight_days)
            ends, limits = (frequencies or Frequencies.from_mean()).limits(
                cap, supply.finest.counts.size
            )
            whole = replace(whole, class_ends=ends, class_limits=limits)
        return replace(whole, goal=remaining, daily_share=daily_share)


def expected_count(matched: float, share: int) -> int:
    """The whole impressions that a share of voice comes to."""
    return math.floor(matched * share / 100 + 1e-6)
