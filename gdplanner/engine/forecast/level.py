"""Each segment's traffic on an average day, now and further out.

The doubt goes one way: a fall is believed sooner than a rise, a recent rise partly fades, and a
steady decline goes on for a while, whereas growth is never carried forward.
"""

from dataclasses import dataclass

import numpy as np

from gdplanner import limits
from gdplanner.engine.arrays import Floats, Ints
from gdplanner.engine.forecast.arithmetic import divide, fading
from gdplanner.engine.forecast.days import Days
from gdplanner.engine.forecast.lifespan import lifespans
from gdplanner.engine.forecast.memory import weekly_keep
from gdplanner.engine.forecast.pooling import Pool
from gdplanner.engine.forecast.season import Season
from gdplanner.engine.forecast.weeks import Weeks

_WEEKS = 26
_LASTING_KEEP = 0.9  # of a week's weight, with each week back
_FALL_DAYS = 4
_FALL = 0.8
_FADE_DAYS = 180
_DECLINE_WEEKS = 8  # the fewest that can show one
_DECLINE_DAYS = 120  # how many days' worth of it is still to come
_STEEPEST_DECLINE = 0.005  # in a day
_STALE_LOSS_A_YEAR = 0.05
_MOST_STALE_LOSS = 0.2


@dataclass(frozen=True, eq=False)
class Level:
    now: Floats  # by segment
    lasting: Floats  # by segment, and no higher
    decline: float  # of all traffic, in a day

    def ahead(self, days_ahead: Floats) -> Floats:
        """By [day, segment]."""
        unfaded = np.exp(-days_ahead / _FADE_DAYS)
        declined = self.decline * _DECLINE_DAYS * -np.expm1(-days_ahead / _DECLINE_DAYS)
        # Only a history that ended long ago is asked about days past the longest horizon.
        stale_years = np.maximum(days_ahead - limits.HORIZON_DAYS, 0) / 365
        stale_loss = np.minimum(_STALE_LOSS_A_YEAR * stale_years, _MOST_STALE_LOSS)
        kept = np.exp(-declined) * (1 - stale_loss)
        shares: Floats = np.column_stack([kept * unfaded, kept * (1 - unfaded)])
        return shares @ np.vstack([self.now, self.lasting])


def fit_level(days: Days, weeks: Weeks, pattern: Floats, season: Season, pool: Pool) -> Level:
    """`days` are as they were counted, and `weeks` are without their outliers."""
    days, weeks = days.latest(_WEEKS), weeks.latest(_WEEKS)
    born, dead = lifespans(days)
    exposure = weeks.exposure * season.past(len(weeks))
    decline = _decline(weeks, exposure)
    if season.growth is not None:  # what is no lower than a year ago is the season
        decline = min(decline, max(-season.growth, 0))
    exposure *= np.where(born > days.ordinals[0], _share_alive(born, weeks), 1)

    slow = fading(len(weeks), _LASTING_KEEP)
    lasting = divide(slow @ weeks.sums, slow @ exposure)
    keep = weekly_keep(pool.by_parent(weeks.sums), pool.by_parent(exposure * lasting))
    quick = fading(len(weeks), keep)
    actual, expected = quick @ weeks.sums, quick @ exposure * lasting
    now = lasting * pool.ratios(actual[np.newaxis], expected[np.newaxis])[0]
    now = _within_latest_weeks(now, weeks.sums, exposure, pool)
    now = np.where(dead, 0, _after_a_fall(now, days, pattern, pool))
    return Level(now, np.minimum(now, (now + lasting) / 2), decline)


def _share_alive(born: Ints, weeks: Weeks) -> Floats:
    """By [week, segment]. The last week counts in full, so a few good days are spread over it."""
    weeks_old = np.maximum((weeks.last_day + 1 - born) / 7, 1)
    weeks_back = np.arange(len(weeks))[::-1, np.newaxis]
    shares: Floats = np.clip(weeks_old - weeks_back, 0, 1)
    return shares


def _within_latest_weeks(level: Floats, sums: Floats, exposure: Floats, pool: Pool) -> Floats:
    """No higher than the last two, three or four weeks make plausible."""
    shared_noise = divide(pool.whole.dispersion, level.sum())
    daily_variance = pool.own.dispersion * level + shared_noise * level**2
    for weeks in (2, 3, 4):
        actual, seen = sums[-weeks:].sum(axis=0), exposure[-weeks:].sum(axis=0)
        ceiling = actual + 2 * np.sqrt(daily_variance * seen)
        level = np.minimum(level, divide(ceiling, seen, np.inf))
    return level


def _after_a_fall(level: Floats, days: Days, pattern: Floats, pool: Pool) -> Floats:
    """The last few days' level, where every one of them is far below."""
    days = days[~days.holidays][-_FALL_DAYS:]
    if len(days) < _FALL_DAYS:
        return level

    def share_left(actual: Floats, expected: Floats, dispersion: Floats) -> Floats:
        floor = np.minimum(_FALL * expected, expected - 2 * np.sqrt(dispersion * expected))
        telling = floor > 0  # which the weekend of an office audience is not
        fell = ((actual < floor) | ~telling).all(axis=0) & (2 * telling.sum(axis=0) > _FALL_DAYS)
        return np.where(fell, np.minimum(divide(actual.sum(axis=0), expected.sum(axis=0)), 1), 1)

    expected = level * pattern[days.weekdays]
    level = level * share_left(days.counts, expected, pool.own.dispersion)
    expected = (level * pattern[days.weekdays]).sum(axis=1, keepdims=True)
    return level * share_left(days.total().counts, expected, pool.whole.dispersion)


def _decline(weeks: Weeks, exposure: Floats) -> float:
    """The median daily fall over a fortnight, less its standard error. A single step has none."""
    sizes = divide(weeks.sums.sum(axis=0), exposure.sum(axis=0))
    totals = divide(weeks.sums.sum(axis=1), exposure @ sizes)
    both = (totals[2:] > 0) & (totals[:-2] > 0)
    if both.sum() < _DECLINE_WEEKS - 2:
        return 0.0
    falls = np.log(totals[:-2][both] / totals[2:][both]) / 14
    error = 1.5 * np.median(np.abs(falls - np.median(falls))) / np.sqrt(len(falls) / 2)
    return float(np.clip(np.median(falls) - error, 0, _STEEPEST_DECLINE))
