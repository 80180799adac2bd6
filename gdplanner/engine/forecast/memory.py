"""How fast a publisher's past goes out of date."""

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.forecast.arithmetic import divide

_KEEPS = np.array([0.2, 0.35, 0.5, 0.65, 0.8])
_WEEKS_AHEAD = 4
_WARM_UP_WEEKS = 2
_SHARPNESS = 3  # of the preference for the best, for each trial


def weekly_keep(sums: Floats, exposure: Floats) -> float:
    """The share of its weight that a week keeps with each week back. Tables are by [week, group].

    Each candidate is tried on the history itself. With few weeks to tell them apart, all count
    alike, and the result is the middle one.
    """
    actual = seen = np.zeros((len(_KEEPS), sums.shape[1]))
    errors, trials = np.zeros(len(_KEEPS)), 0
    for week in range(len(sums) - 1):
        actual = actual * _KEEPS[:, np.newaxis] + sums[week]
        seen = seen * _KEEPS[:, np.newaxis] + exposure[week]
        if week >= _WARM_UP_WEEKS:
            ahead = slice(week + 1, week + 1 + _WEEKS_AHEAD)
            expected = divide(actual, seen)[:, np.newaxis] * exposure[ahead]
            errors += np.abs(expected - sums[ahead]).sum(axis=(1, 2))
            trials += 1
    likelihood = divide(errors.min(keepdims=True), errors, 1) ** (_SHARPNESS * trials)
    return float(np.average(_KEEPS, weights=likelihood))
