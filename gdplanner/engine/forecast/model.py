"""Expected impressions: level × shape of the year × weekday or holiday."""

from collections.abc import Collection
from datetime import date

import numpy as np

from gdplanner import limits
from gdplanner.engine.arrays import Flags, Floats, Ints
from gdplanner.engine.counts import Compact, is_small
from gdplanner.engine.forecast.days import Days, usable_counts, usable_days, weekday_of
from gdplanner.engine.forecast.factoring import factored
from gdplanner.engine.forecast.holidays import daily_noise, fit_holidays
from gdplanner.engine.forecast.level import fit_level
from gdplanner.engine.forecast.lingering import lingering
from gdplanner.engine.forecast.mix import fit_shift, shifted
from gdplanner.engine.forecast.outliers import clipped, ordinary_days
from gdplanner.engine.forecast.pooling import Pool
from gdplanner.engine.forecast.season import fit_season
from gdplanner.engine.forecast.weeks import Weeks, weekday_pattern
from gdplanner.engine.segments import Segments
from gdplanner.engine.traffic import AnySupply, Supply, Traffic
from gdplanner.errors import InputError

_WEEKS_TO_MISS_A_WEEKDAY = 3


def forecast(
    history: Traffic, first_day: date, days: int, *, left_out: Collection[date] = ()
) -> Supply:
    """Expected impressions, before the safety margin, on the history's own segments.

    `first_day` may lie anywhere: within the history, or years after it.
    """
    ordinals = _ordinals(first_day, days)
    rows = max(days, len(history.dates)) if isinstance(history.counts, Compact) else days
    if rows * len(history.segments) > limits.SEGMENT_DAYS:
        raise InputError(
            f"The forecast would have {len(history.segments):,} segments over {rows} days; "
            f"the limit is {limits.SEGMENT_DAYS:,} segment-days."
        )
    counts = expected_counts(history.segments, usable_days(history, left_out), ordinals)
    return Supply(history.segments, first_day, counts)


def any_forecast(
    history: Traffic, first_day: date, days: int, *, left_out: Collection[date] = ()
) -> AnySupply:
    """The same at any size, since a large one is factored."""
    ordinals, segments = _ordinals(first_day, days), history.segments
    if not isinstance(history.counts, Compact) and is_small(days, len(segments)):
        return forecast(history, first_day, days, left_out=left_out)
    counts = factored(expected_counts, segments, *usable_counts(history, left_out), ordinals)
    return AnySupply(segments, first_day, counts)


def expected_counts(segments: Segments, past: Days, ordinals: Ints) -> Floats:
    """By [day, segment], for any days."""
    is_ordinary = ordinary_days(past)
    ordinary = clipped(past[is_ordinary])
    pool = Pool.of(segments, ordinary)
    pattern = weekday_pattern(ordinary, pool)
    weeks = Weeks.of(ordinary, pattern)
    season = fit_season(weeks, pool)
    level = fit_level(past, weeks, pattern, season, pool)
    noise = daily_noise(ordinary, weeks, pattern)
    holidays = fit_holidays(past[~is_ordinary | past.holidays], weeks, pattern, pool, noise)

    days_ahead = np.maximum(ordinals - ordinary.last, 0.0)
    counts = shifted(level.ahead(days_ahead), fit_shift(weeks, pool), days_ahead)
    counts *= lingering(past, ordinary, level.now, pattern, pool, days_ahead)
    counts *= season.ahead(days_ahead)
    counts *= holidays.day_factors(ordinals)
    counts[_never_counted(past, ordinals)] = 0
    return counts


def _never_counted(past: Days, ordinals: Ints) -> Flags:
    """Weekdays that are always missing, as in weekly totals or a report without weekends."""
    if np.bincount(past.weekdays).max() < _WEEKS_TO_MISS_A_WEEKDAY:
        return np.zeros(len(ordinals), np.bool_)
    return ~np.isin(weekday_of(ordinals), past.weekdays)


def _ordinals(first_day: date, days: int) -> Ints:
    if not 1 <= days <= limits.HORIZON_DAYS:
        raise InputError(
            f"A forecast of {days:,} days was asked for; "
            f"the limit is a horizon of 1 to {limits.HORIZON_DAYS} days."
        )
    if days > (date.max - first_day).days:
        raise InputError(f"A forecast from {first_day} would run off the end of the calendar.")
    return first_day.toordinal() + np.arange(days)
