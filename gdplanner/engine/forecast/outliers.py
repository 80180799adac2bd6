"""Spikes and dips: days that are far from the same weekday in the weeks around them.

Distances are between square roots, on which small and large counts are about equally noisy.
"""

from collections.abc import Iterator

import numpy as np

from gdplanner.engine.arrays import Flags, Floats, Ints
from gdplanner.engine.forecast.arithmetic import middle
from gdplanner.engine.forecast.days import Days
from gdplanner.engine.forecast.noise import spread

_SPREADS = 2.5  # how far a day may lie from the usual
_HOLIDAY_SPREADS = 1.5
_SPREAD_WEEKS = 26
_LONE_DAY = 2.5  # the most that a weekday seen once may have, in median days
_BREAK_DAYS = 56  # days this far apart are not neighbours


def ordinary_days(days: Days) -> Flags:
    """The days on which traffic as a whole was in line, of which there is at least one.

    Holidays have no say in what is usual, or the fortnight around Christmas would pass for it.
    """
    total, holidays = days.total(), days.holidays
    plain = total if holidays.all() else total[~holidays]
    usual = np.empty(len(plain))
    for rows, roots in _usual_roots(plain):
        usual[rows] = roots[:, 0]
    distance = np.zeros(len(days))
    for weekday in np.unique(plain.weekdays):
        alike, known = total.weekdays == weekday, plain.weekdays == weekday
        between = np.interp(total.ordinals[alike], plain.ordinals[known], usual[known])
        distance[alike] = np.abs(np.sqrt(total.counts[alike, 0]) - between)
    distance /= _spread(plain) * np.where(holidays, _HOLIDAY_SPREADS, _SPREADS)
    return np.asarray(distance <= max(1, distance.min()))


def clipped(days: Days) -> Days:
    """Each count, brought within reach of what is usual for its segment."""
    reach = _SPREADS * _spread(days)
    counts = np.empty(days.counts.shape)
    for rows, usual in _usual_roots(days):
        low, high = np.maximum(usual - reach, 0) ** 2, (usual + reach) ** 2
        counts[rows] = np.clip(days.counts[rows], low, high)
    return Days(days.ordinals, counts)


def _usual_roots(days: Days) -> Iterator[tuple[Ints, Floats]]:
    """Some of the rows at a time, with the roots of the counts that are usual for them."""
    breaks = np.flatnonzero(np.diff(days.ordinals) > _BREAK_DAYS) + 1
    for run in np.split(np.arange(len(days)), breaks):
        weekdays = days.weekdays[run]
        for weekday in np.unique(weekdays):
            rows = run[weekdays == weekday]
            if len(rows) > 2:
                yield rows, np.sqrt(_running_median(days.counts[rows]))
            else:
                yield rows, np.sqrt(_best_guess(days.counts[rows], days.counts[run]))


def _running_median(rows: Floats) -> Floats:
    """Of five rows, and of three at the ends. It follows a step, but not a burst of two weeks."""
    median = np.empty(rows.shape)
    median[:2], median[-2:] = middle(*rows[:3]), middle(*rows[-3:])
    median[2:-2] = middle(rows[1:-3], rows[2:-2], rows[3:-1])
    if len(rows) > 4:
        # The highest and the lowest of the four neighbours can't be the median.
        a, b, c, d = rows[:-4], rows[1:-3], rows[3:-1], rows[4:]
        low = np.maximum(np.minimum(a, b), np.minimum(c, d))
        high = np.minimum(np.maximum(a, b), np.maximum(c, d))
        median[2:-2] = middle(low, high, rows[2:-2])
    return median


def _best_guess(rows: Floats, all_days: Floats) -> Floats:
    """For a weekday that was seen only once or twice, the other weekdays have a say."""
    median_day = np.median(all_days, axis=0)
    if len(rows) == 2:
        return middle(rows, rows[::-1], median_day)
    return np.minimum(rows, _LONE_DAY * median_day)


def _spread(days: Days) -> Floats:
    return spread(*days.latest(_SPREAD_WEEKS).week_apart())
