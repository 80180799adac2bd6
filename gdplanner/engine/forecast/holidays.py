"""Single days that differ from their week, year after year.

One year is evidence enough for a well-known holiday. Any other date must have stood out twice,
so that last year's outage or scoop is not expected again.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from gdplanner.engine.arrays import Floats, Ints
from gdplanner.engine.forecast.arithmetic import divide, interpolate
from gdplanner.engine.forecast.days import SATURDAY, SUNDAY, Days, weekday_of
from gdplanner.engine.forecast.occasions import DAYS_OFF, Occasion, is_holiday, occasion
from gdplanner.engine.forecast.pooling import Pool
from gdplanner.engine.forecast.weeks import Weeks

_NOTICEABLE = 0.05


@dataclass(frozen=True, eq=False)
class _Instance:
    """An occasion in one year."""

    weekday: int
    change: float  # in all traffic, against the same weekday
    ratios: Floats  # by segment

    @property
    def rose(self) -> bool:
        return self.change > _NOTICEABLE

    @property
    def fell(self) -> bool:
        return self.change < -_NOTICEABLE


@dataclass(frozen=True, eq=False)
class Holidays:
    pattern: Floats  # [weekday, segment]
    instances: dict[Occasion, list[_Instance]]

    def day_factors(self, ordinals: Ints) -> Floats:
        """The weekday pattern, with the holidays in it. By [day, segment]."""
        factors = self.pattern[weekday_of(ordinals)]
        for row, ordinal in enumerate(ordinals.tolist()):
            factors[row] = self._factors(ordinal, factors[row])
        return factors

    def _factors(self, ordinal: int, usual: Floats) -> Floats:
        name, well_known = occasion(ordinal), is_holiday(ordinal)
        past = self.instances.get(name, [])
        if past and all(instance.rose for instance in past):
            ratios: Floats = np.min([instance.ratios for instance in past], axis=0)
            belief = 1 if len(past) > 1 else 0.5 if well_known else 0
            return usual * (1 + belief * (ratios - 1))
        # A weekend that looked like any other says nothing of the same date on a working day.
        past = [instance for instance in past if instance.fell or instance.weekday < SATURDAY]
        if not past:
            return np.minimum(usual, self.pattern[SUNDAY]) if name in DAYS_OFF else usual
        # A day off takes the place of its weekday, so one on a Sunday is not quiet twice over.
        readings = [
            np.minimum(usual, year.ratios * self.pattern[year.weekday]) if year.fell else usual
            for year in past
        ]
        if well_known:
            return np.asarray(np.mean(readings, axis=0))
        return np.asarray(np.max(readings, axis=0)) if len(past) > 1 else usual


def fit_holidays(marked: Days, weeks: Weeks, pattern: Floats, pool: Pool) -> Holidays:
    """`marked` are the holidays and the days that were out of line."""
    instances = defaultdict(list)
    if len(marked):
        rates = interpolate(weeks.rates(), weeks.position(marked.ordinals))
        expected = rates * pattern[marked.weekdays]
        ratios = pool.parents_ratios(marked.counts, expected)
        changes = divide((ratios * expected).sum(axis=1), expected.sum(axis=1), 1) - 1
        for row, ordinal in enumerate(marked.ordinals.tolist()):
            instance = _Instance(int(marked.weekdays[row]), changes[row], ratios[row])
            instances[occasion(ordinal)].append(instance)
    return Holidays(pattern, dict(instances))
