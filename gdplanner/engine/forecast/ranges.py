"""How far a week's traffic may lie from its forecast.

On square roots, an error is taken to be counting noise plus a drift that grows with the horizon.
The audience's own errors in the backtest then say how many of those make an 80% range.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from gdplanner.engine.arrays import Flags, Floats
from gdplanner.engine.counts import Counts, cells
from gdplanner.engine.forecast.backtest import Backtest
from gdplanner.engine.forecast.track_record import Weeks
from gdplanner.engine.traffic import AnySupply

COVERAGE = 0.8

_COUNTING_VARIANCE = 0.3  # of a Poisson count's root, with the error of its estimated rate
_DRIFT = 0.05  # of the root in the first week, which is 10% of the count
_DOUBLING_WEEKS = 4  # of the drift's variance
_MOST_WEEKS = 52  # of drift that any horizon gathers
_ASSUMED_WIDTH = 1.28  # for normal errors
_ASSUMED_ORIGINS = 1  # the weight of that assumption


@dataclass(frozen=True, eq=False)
class Ranges:
    """By week, or by [week, value]. The last week has fewer days if the forecast ends in it."""

    week_starts: list[date]
    low: Floats
    expected: Floats
    high: Floats


def audience_ranges(supply: AnySupply, backtest: Backtest, audience: Flags) -> Ranges:
    """For each seven days from the supply's first. `supply` is before the safety margin."""
    weights = audience.astype(np.float64)[:, np.newaxis]
    found = _ranges(supply, backtest, lambda table: table @ weights)
    return Ranges(found.week_starts, found.low[:, 0], found.expected[:, 0], found.high[:, 0])


def value_ranges(supply: AnySupply, backtest: Backtest, attribute: int) -> Ranges:
    """The same for every value of one attribute at once."""
    return _ranges(supply, backtest, lambda table: supply.segments.sum_by_value(attribute, table))


def replayed_weeks(backtest: Backtest, audience: Flags) -> Weeks:
    """Each trial, with the range that the trials which had ended by its origin would have given."""
    origin, ahead = backtest.origin, backtest.weeks_ahead
    expected, actual = ((t @ audience)[:, np.newaxis] for t in (backtest.expected, backtest.actual))
    reach = _error_size(expected, ahead.astype(np.float64))
    for day in np.unique(origin):
        known = origin + 7 * (ahead + 1) <= day
        earlier = replace(backtest, origin=origin[known], weeks_ahead=ahead[known])
        earlier = replace(earlier, expected=expected[known], actual=actual[known])
        reach[origin == day] *= _widths(earlier, cells)
    low, high = _around(expected[:, 0], reach[:, 0])
    return Weeks(origin + 7 * ahead + 1, ahead, low, expected[:, 0], high, actual[:, 0])


def _around(expected: Floats, reach: Floats) -> tuple[Floats, Floats]:
    roots = np.sqrt(expected)
    low = np.minimum(np.maximum(roots - reach, 0) ** 2, expected)
    return low, np.where(expected > 0, np.maximum((roots + reach) ** 2, expected), 0)


def _ranges(
    supply: AnySupply, backtest: Backtest, by_audience: Callable[[Counts], Floats]
) -> Ranges:
    starts = np.arange(0, supply.days, 7)
    expected = np.add.reduceat(by_audience(supply.counts), starts)
    weeks_ahead = np.maximum(starts - supply.index(backtest.last_day) - 1, 0) / 7
    reach = _widths(backtest, by_audience) * _error_size(expected, weeks_ahead)
    low, high = _around(expected, reach)
    return Ranges([supply.day(start) for start in starts.tolist()], low, expected, high)


def _widths(backtest: Backtest, by_audience: Callable[[Counts], Floats]) -> Floats:
    """By audience, the number of error sizes on either side of the forecast."""
    expected, actual = by_audience(backtest.expected), by_audience(backtest.actual)
    errors = np.abs(np.sqrt(actual) - np.sqrt(expected))
    errors /= _error_size(expected, backtest.weeks_ahead.astype(np.float64))
    # Weeks before an audience appeared would count as perfect, and the next as wildly wrong.
    telling = expected > 0
    trials = telling.sum(axis=0)
    ranked = np.sort(np.vstack([np.where(telling, errors, 0), np.zeros(len(trials))]), axis=0)
    from_top = np.maximum(((1 - COVERAGE) * (trials + 1)).astype(np.int64), 1)
    own = ranked[-from_top, np.arange(len(trials))]
    origins = len(np.unique(backtest.origin)) * trials / max(len(errors), 1)
    widths: Floats = (origins * own + _ASSUMED_ORIGINS * _ASSUMED_WIDTH) / (
        origins + _ASSUMED_ORIGINS
    )
    return widths


def _error_size(expected: Floats, weeks_ahead: Floats) -> Floats:
    """By [week, audience]."""
    weeks = weeks_ahead / (1 + weeks_ahead / _MOST_WEEKS)
    drift = _DRIFT**2 * (1 + weeks / _DOUBLING_WEEKS)
    return np.sqrt(_COUNTING_VARIANCE + drift[:, np.newaxis] * expected)
