"""A slow shift between segments, as from desktop to mobile. It leaves the total alone."""

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.forecast.arithmetic import divide, middle
from gdplanner.engine.forecast.pooling import Pool
from gdplanner.engine.forecast.weeks import Weeks

_FEWEST_WEEKS = 52
_STEEPEST = 0.001  # in a day
_TRUST = 0.8
_DAYS = 120  # how many days' worth of it is still to come
_LAG_DAYS = 10  # by which a level trails the history's end


def fit_shift(weeks: Weeks, pool: Pool) -> Floats:
    """By segment, the daily change in the logarithm of its share.

    It must show from each third of the history to the next, which a single step does not.
    """
    if weeks.seen.sum() < _FEWEST_WEEKS:
        return np.zeros(weeks.sums.shape[1])
    third = len(weeks) // 3
    sums = weeks.sums[-3 * third :].reshape(3, third, -1).sum(axis=1)
    in_step = sums[:-1] * divide(sums[1:].sum(axis=1), sums[:-1].sum(axis=1))[:, np.newaxis]
    earlier, later = np.log(np.maximum(pool.ratios(sums[1:], in_step), 0.01)) / (7 * third)
    return _TRUST * np.clip(middle(earlier, later, 0), -_STEEPEST, _STEEPEST)


def shifted(counts: Floats, shift: Floats, days_ahead: Floats) -> Floats:
    """By [day, segment]."""
    if not shift.any():
        return counts
    days = _LAG_DAYS + _DAYS * -np.expm1(-days_ahead / _DAYS)
    moved: Floats = counts * np.exp(np.outer(days, shift))
    moved *= divide(counts.sum(axis=1), moved.sum(axis=1))[:, np.newaxis]
    return moved
