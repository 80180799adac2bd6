"""Expected impressions by day and segment."""

from collections.abc import Collection
from datetime import date

import numpy as np

from gdplanner import limits
from gdplanner.engine.traffic import Supply, Traffic
from gdplanner.errors import InputError


def forecast(
    history: Traffic, first_day: date, days: int, *, left_out: Collection[date] = ()
) -> Supply:
    """Expected impressions, before the safety margin, on the history's own segments."""
    _check_size(days, len(history.segments))
    kept = [row for row, day in enumerate(history.dates) if day not in left_out][-28:]
    if not kept:
        raise InputError("Every day of the history is left out, so there is nothing to go by.")
    recent = history.counts[kept]
    weekdays = np.array([history.dates[row].weekday() for row in kept])
    week = [recent[weekdays == d] if d in weekdays else recent for d in range(7)]
    means = np.array([rows.mean(axis=0) for rows in week])
    return Supply(history.segments, first_day, means[(first_day.weekday() + np.arange(days)) % 7])


def _check_size(days: int, segments: int) -> None:
    if not 1 <= days <= limits.HORIZON_DAYS:
        raise InputError(
            f"A forecast of {days:,} days was asked for; "
            f"the limit is a horizon of 1 to {limits.HORIZON_DAYS} days."
        )
    if days * segments > limits.SEGMENT_DAYS:
        raise InputError(
            f"The forecast would have {segments:,} segments over {days} days; "
            f"the limit is {limits.SEGMENT_DAYS:,} segment-days."
        )
