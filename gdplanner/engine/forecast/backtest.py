"""Forecasting the publisher's own past, to see how wrong the forecast tends to be."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, fields
from datetime import date
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gdplanner.engine.arrays import Flags, Floats, Ints
from gdplanner.engine.forecast.arithmetic import divide
from gdplanner.engine.forecast.days import Days, usable_days, weekday_of
from gdplanner.engine.forecast.model import expected_counts
from gdplanner.engine.segments import Segments
from gdplanner.engine.traffic import Traffic

FLIGHT_WEEKS = 4  # how far ahead the error and the margin are measured

_WEEKS_AHEAD = 13
_FEWEST_DAYS_BEFORE = 14
_FEWEST_DAYS_IN_A_WEEK = 5
_FEWEST_ORIGINS, _MOST_ORIGINS = 4, 12
_CELLS_TO_FIT = 60_000_000  # over all origins, which bounds the time for a large publisher


@dataclass(frozen=True)
class Accuracy:
    """Shares of the actual traffic. Errors are absolute, and summed by segment and week."""

    error: float
    baseline_error: float  # of the mean of the last four same weekdays
    bias: float  # above 0 if the forecast was too high


@dataclass(frozen=True, eq=False)
class Backtest:
    """A trial is one week, forecast from one origin. A short history has none."""

    last_day: date  # of the history
    origin: Ints  # by trial: the last day that its forecast knew
    weeks_ahead: Ints  # by trial, from 0
    expected: Floats  # [trial, segment]
    actual: Floats  # [trial, segment]
    baseline_errors: Floats  # by segment, summed over the trials within FLIGHT_WEEKS

    def accuracy(self, audience: Flags | None = None) -> Accuracy | None:
        """Up to four weeks ahead. None if there was no traffic to compare with."""
        segments = slice(None) if audience is None else audience
        near = self.weeks_ahead < FLIGHT_WEEKS
        expected, actual = self.expected[near][:, segments], self.actual[near][:, segments]
        if not (total := actual.sum()):
            return None
        return Accuracy(
            error=float(np.abs(expected - actual).sum() / total),
            baseline_error=float(self.baseline_errors[segments].sum() / total),
            bias=float(expected.sum() / total - 1),
        )

    def to_arrays(self) -> dict[str, NDArray[Any]]:
        """For storing. `from_arrays` reverses it."""
        arrays = {field.name: getattr(self, field.name) for field in fields(self)}
        return arrays | {"last_day": np.array(self.last_day.toordinal())}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any]) -> "Backtest":
        return cls(**{**arrays, "last_day": date.fromordinal(int(arrays["last_day"]))})


class _Trial(NamedTuple):
    origin: int
    weeks_ahead: int
    expected: Floats
    actual: Floats
    baseline: Floats


def backtest(history: Traffic, *, left_out: Collection[date] = ()) -> Backtest:
    """It costs up to twelve forecasts, so run it once for each history and keep it."""
    days, width = usable_days(history, left_out), len(history.segments)
    trials = [trial for day in _origins(days) for trial in _trials(history.segments, days, day)]
    errors = (abs(t.baseline - t.actual) for t in trials if t.weeks_ahead < FLIGHT_WEEKS)
    return Backtest(
        date.fromordinal(days.last),
        np.array([trial.origin for trial in trials], np.int64),
        np.array([trial.weeks_ahead for trial in trials], np.int64),
        np.array([trial.expected for trial in trials]).reshape(-1, width),
        np.array([trial.actual for trial in trials]).reshape(-1, width),
        sum(errors, np.zeros(width)),
    )


def four_week_mean(past: Days, ordinals: Ints) -> Floats:
    """The plain forecast to beat: the mean of the last four same weekdays. By [day, segment]."""
    rows = [np.flatnonzero(past.weekdays == weekday)[-4:] for weekday in range(7)]
    means = [divide(past.counts[alike].sum(axis=0), np.array(float(len(alike)))) for alike in rows]
    return np.array(means)[weekday_of(ordinals)]


def _origins(days: Days) -> list[int]:
    """Whole weeks before the end, spread over the last year."""
    if len(days) < _FEWEST_DAYS_BEFORE:
        return []
    weeks = min((days.last - int(days.ordinals[_FEWEST_DAYS_BEFORE - 1])) // 7, 52)
    count = min(max(_CELLS_TO_FIT // days.counts.size, _FEWEST_ORIGINS), _MOST_ORIGINS, weeks)
    return [days.last - 7 * (weeks * step // count) for step in range(count, 0, -1)]


def _trials(segments: Segments, days: Days, origin: int) -> Iterator[_Trial]:
    start, end = np.searchsorted(days.ordinals, [origin, origin + 7 * _WEEKS_AHEAD], "right")
    past, future = days[:start], days[start:end]
    # An origin deep in a gap of the history would test a longer horizon than it claims.
    if not len(future) or past.last <= origin - 7:
        return
    expected = expected_counts(segments, past, future.ordinals)
    tables = expected, future.counts, four_week_mean(past, future.ordinals)
    weeks_ahead = (future.ordinals - origin - 1) // 7
    for week in np.flatnonzero(np.bincount(weeks_ahead) >= _FEWEST_DAYS_IN_A_WEEK).tolist():
        yield _Trial(origin, week, *(table[weeks_ahead == week].sum(axis=0) for table in tables))
