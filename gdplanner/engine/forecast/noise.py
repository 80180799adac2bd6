"""How noisy a count is, going by its changes over a week. Tables are by [pair of days, column]."""

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.forecast.arithmetic import divide

ASSUMED_VARIANCE = 0.1**2  # relative to the count, before the history says otherwise

_COUNTING_SPREAD = 0.5  # of the root of a Poisson count
_FEWEST_CHANGES = 5  # two spikes make four, and must not pass for the noise
_STEP_SPREADS = 4  # a larger change is a step, not noise
_ASSUMED_CHANGES = 0.25  # the weight of the assumption


def spread(earlier: Floats, later: Floats) -> Floats:
    """The median change of the root, which for normal noise is close to its standard deviation.

    Pairs of empty days don't count, or a sparse segment's every visit would be a spike.
    """
    pairs, columns = earlier.shape
    if not pairs:
        return np.full(columns, _COUNTING_SPREAD)
    changes = np.sort(np.abs(np.sqrt(later) - np.sqrt(earlier)).T)
    active = np.count_nonzero(earlier + later, axis=0)
    rank = np.maximum((active + 1) // 2, min(_FEWEST_CHANGES, (pairs + 1) // 2))
    spreads: Floats = np.maximum(changes[np.arange(columns), -rank], _COUNTING_SPREAD)
    return spreads


def dispersion(earlier: Floats, later: Floats, mean_day: Floats) -> Floats:
    """The variance of a count over its mean, which is 1 for a Poisson count."""
    largest = _STEP_SPREADS * spread(earlier, later) * (np.sqrt(earlier) + np.sqrt(later))
    squares = (np.minimum(np.abs(later - earlier), largest) ** 2).sum(axis=0)
    assumed = mean_day + ASSUMED_VARIANCE * mean_day**2
    return divide(
        squares + _ASSUMED_CHANGES * assumed,
        (earlier + later).sum(axis=0) + _ASSUMED_CHANGES * mean_day,
        1,
    )
