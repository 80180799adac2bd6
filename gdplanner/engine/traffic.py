"""Impressions by day and segment: a history or a forecast."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from gdplanner import limits
from gdplanner.engine.arrays import Floats
from gdplanner.engine.segments import Segments
from gdplanner.errors import InputError


@dataclass(frozen=True, eq=False)
class Traffic:
    """What was counted. A date that is missing is not known to have had no traffic."""

    segments: Segments
    dates: tuple[date, ...]  # ascending, and not always consecutive
    counts: Floats  # [date, segment]

    def as_supply(self) -> "Supply":
        """Read as a forecast, in which a missing date offers nothing."""
        first = self.dates[0]
        days = (self.dates[-1] - first).days + 1
        if days > limits.HORIZON_DAYS:
            raise InputError(
                f"The forecast spans {days:,} days ({first} to {self.dates[-1]}); "
                f"the limit is a horizon of {limits.HORIZON_DAYS} days."
            )
        if days * len(self.segments) > limits.SEGMENT_DAYS:
            raise InputError(
                f"The forecast has {len(self.segments):,} segments over {days} days; "
                f"the limit is {limits.SEGMENT_DAYS:,} segment-days."
            )
        counts = np.zeros((days, len(self.segments)))
        counts[[(day - first).days for day in self.dates]] = self.counts
        return Supply(self.segments, first, counts)


@dataclass(frozen=True, eq=False)
class Supply:
    """What can be sold, on consecutive days."""

    segments: Segments
    first_day: date
    counts: Floats  # [day, segment]

    @property
    def days(self) -> int:
        return len(self.counts)

    @property
    def last_day(self) -> date:
        return self.day(self.days - 1)

    def day(self, index: int) -> date:
        return self.first_day + timedelta(index)

    def index(self, day: date) -> int:
        return (day - self.first_day).days

    def since(self, day: date) -> "Supply":
        skipped = min(max(0, self.index(day)), self.days)
        return Supply(self.segments, self.day(skipped), self.counts[skipped:])
