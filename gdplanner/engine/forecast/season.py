"""The shape of the year, from the one or two years before.

All of it is in logarithms, and relative to the point in the year at which the history ends.
"""

from dataclasses import dataclass

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.forecast.arithmetic import divide, fading, fill_gaps, interpolate, middle
from gdplanner.engine.forecast.pooling import Pool
from gdplanner.engine.forecast.weeks import Weeks

_YEAR = 52
_YEAR_DAYS = 365.25
_OFFSETS = np.arange(_YEAR + 1.0)  # in weeks after the last
_FEWEST_WEEKS_SEEN = 39  # of a year
_WIDEST = np.log(3)
_CHANGE_WEEKS = 3
_USUAL_CHANGES, _LARGEST_CHANGE = 2, 0.3
_ASSUMED_TRUST = 0.6  # in all traffic's shape
_ASSUMED_TRUST_IN_PARTS = 0.3
_ASSUMED_WEEKS = 10  # the weight of those assumptions


@dataclass(frozen=True, eq=False)
class Season:
    curve: Floats  # [offset, segment]
    growth: float | None  # of all traffic, in a day, over the last year

    def past(self, weeks: int) -> Floats:
        """Factors for the latest weeks, by [week, segment]."""
        return np.exp(self.curve[-weeks:])

    def ahead(self, days_ahead: Floats) -> Floats:
        """Factors by [day, segment]. They repeat each year, so they can't compound."""
        offsets = (days_ahead + 3) % _YEAR_DAYS * _YEAR / _YEAR_DAYS
        return interpolate(np.exp(self.curve), offsets)


def fit_season(weeks: Weeks, pool: Pool) -> Season:
    years = _years_seen(weeks)
    if not years:
        return Season(np.zeros((len(_OFFSETS), 1)), None)
    expected = weeks.exposure * divide(weeks.sums.sum(axis=0), weeks.exposure.sum(axis=0))
    whole = _logs(pool.whole.factors(weeks.sums, expected)[:, :1], weeks)
    parts = _logs(pool.parents_ratios(weeks.sums, expected), weeks) - whole
    sizes = weeks.sums[-_YEAR:].sum(axis=0)
    curve = _trust(whole, np.ones(1), _ASSUMED_TRUST) * _shape(whole, years)
    curve = curve + _trust(parts, sizes, _ASSUMED_TRUST_IN_PARTS) * _shape(parts, years)
    _, growth = _year(whole, 1)
    return Season(np.clip(curve, -_WIDEST, _WIDEST), float(growth[0]) / _YEAR_DAYS)


def _years_seen(weeks: Weeks) -> int:
    seen = weeks.seen[::-1]
    for year in range(2):
        span = seen[year * _YEAR : (year + 1) * _YEAR]
        if len(span) < _YEAR or span.sum() < _FEWEST_WEEKS_SEEN:
            return year
    return 2


def _logs(ratios: Floats, weeks: Weeks) -> Floats:
    return fill_gaps(np.log(np.maximum(ratios, 0.01)), weeks.seen)


def _shape(logs: Floats, years: int) -> Floats:
    """What came back by the year's end. The rest was growth or decline, and doesn't repeat."""
    change, growth = _year(logs, 1)
    if years == 1:
        # Growth may have come in one step, at any time.
        return change - middle(change, growth, 0)
    steady = (_OFFSETS / _YEAR)[:, np.newaxis]
    earlier_change, earlier_growth = _year(logs, 2)
    return middle(change - steady * growth, earlier_change - steady * earlier_growth, 0)


def _year(logs: Floats, back: int) -> tuple[Floats, Floats]:
    """The change at each offset from this time so many years ago, and over that whole year."""

    def at(weeks: Floats) -> Floats:
        return interpolate(logs, len(logs) - 1 - back * _YEAR + weeks)

    def level(week: int) -> Floats:
        return np.average(at(week + np.arange(-3.0, 1)), axis=0, weights=fading(4, 0.5))

    smooth = (at(_OFFSETS - 1) + 4 * at(_OFFSETS) + at(_OFFSETS + 1)) / 6
    return smooth - level(0), level(_YEAR) - level(0)


def _trust(logs: Floats, sizes: Floats, assumed: float) -> float:
    """How far changes have repeated a year later, where the history can tell."""
    changes = logs[_CHANGE_WEEKS:] - logs[:-_CHANGE_WEEKS]
    # A step or a spike, which comes only once, must not outweigh everything else.
    largest = np.minimum(_USUAL_CHANGES * np.median(np.abs(changes), axis=0), _LARGEST_CHANGE)
    changes = np.clip(changes, -largest, largest)
    earlier, later = changes[:-_YEAR], changes[_YEAR:]
    prior = _ASSUMED_WEEKS * (changes**2).mean(axis=0) @ sizes
    repeated = (earlier * later).sum(axis=0) @ sizes + assumed * prior
    return float(np.clip(divide(repeated, (earlier**2).sum(axis=0) @ sizes + prior), 0, 1))
