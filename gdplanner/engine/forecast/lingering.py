"""What the last few days ran above or below the level goes on for a while, at some publishers."""

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.forecast.arithmetic import divide, fading
from gdplanner.engine.forecast.days import Days
from gdplanner.engine.forecast.pooling import Pool

_DAYS, _COUNTED_DAYS = 10, 4
_KEEP = 0.7  # of a day's weight, with each day back
_LARGEST_GAP = 0.5
_FADE_DAYS = 14
_LAG_DAYS = 3
_WEEKS = 26
_FEWEST_CHANGES = 14


def lingering(
    counted: Days, ordinary: Days, level: Floats, pattern: Floats, pool: Pool, days_ahead: Floats
) -> Floats:
    """Factors by [day, segment]."""

    def gap(days: Days) -> Floats:
        weights = fading(len(days), _KEEP)[np.newaxis]
        ratios = pool.ratios(weights @ days.counts, weights @ pattern[days.weekdays] * level)
        return np.asarray(np.clip(ratios[0] - 1, -_LARGEST_GAP, _LARGEST_GAP))

    # After a fall, the last ordinary days are those from before it.
    gaps = np.minimum(gap(ordinary[-_DAYS:]), np.maximum(gap(counted[-_COUNTED_DAYS:]), 0))
    return 1 + np.outer(_persistence(ordinary, pool) * np.exp(-days_ahead / _FADE_DAYS), gaps)


def _persistence(days: Days, pool: Pool) -> float:
    """The correlation of a change over a week with the same a few days later, by their signs."""
    earlier, later = map(pool.by_parent, days.latest(_WEEKS).week_apart())
    if len(later) < _FEWEST_CHANGES:
        return 0.0
    signs, sizes = np.sign(later - earlier), later.sum(axis=0)
    agreement = (signs[_LAG_DAYS:] * signs[:-_LAG_DAYS]).mean(axis=0)
    return max(0.0, float(np.sin(np.pi / 2 * divide(agreement @ sizes, sizes.sum()))))
