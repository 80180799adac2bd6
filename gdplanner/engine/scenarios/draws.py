"""Drawing one scenario's traffic, by its number."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gdplanner.engine.arrays import Floats, Ints
from gdplanner.engine.forecast.arithmetic import divide
from gdplanner.engine.forecast.days import weekday_of
from gdplanner.engine.forecast.occasions import is_holiday
from gdplanner.engine.scenarios.errors import Errors, drift_weeks
from gdplanner.engine.traffic import Supply

COUNT = 50  # the scenarios behind a chance

_LASTING = 0.6  # of the first week's variance. The rest is gone a week later
_DAILY = 0.8  # the site's error from day to day, over its scale
_DAY_OFF_CHANCE = 0.3  # of a listed holiday that the history has not seen
_MOST_WEEKS_BEFORE = 104  # between the history and the supply, after which little more drifts


@dataclass(frozen=True, eq=False)
class Draw:
    """One scenario, in a small part of the memory that its traffic takes."""

    expected: Floats  # [day, segment]
    by_week: Floats  # factors by [week, segment]
    week_of: Ints  # by day
    by_day: Floats  # factors for the whole site

    def traffic(self, days: slice = slice(None)) -> Floats:
        counts = self.expected[days] * self.by_day[days, np.newaxis]
        counts *= self.by_week[self.week_of[days]]
        return counts


@dataclass(frozen=True, eq=False)
class Scenarios:
    """A date has the same error whichever part of the forecast `expected` is."""

    expected: Supply  # before the safety margin
    errors: Errors
    seed: int = 0
    count: int = COUNT

    def __post_init__(self) -> None:
        if len(self.errors.own) != len(self.expected.segments):
            raise ValueError("These errors were measured on other segments.")

    def traffic(self, number: int) -> Floats:
        """By [day, segment], for any number from 0 up."""
        if not self.expected.counts.size:
            return self.expected.counts.copy()
        pair, second = divmod(number, 2)
        return self._pair(pair)[second].traffic()

    def draws(self) -> list[Draw]:
        """The first `count`, for whoever needs each one's traffic more than once."""
        pairs = range((self.count + 1) // 2)
        return [draw for pair in pairs for draw in self._pair(pair)][: self.count]

    def doubt(self, audience: Floats, day: int) -> float:
        """About the relative error, by that day, of an audience given as traffic by segment."""
        return float(self.doubts([audience], [day])[0])

    def doubts(self, audiences: Iterable[Floats], days: Sequence[int]) -> Floats:
        """The same for many."""
        errors, variances = self.errors, []
        of_values, own = errors.values**2, errors.own**2
        for audience in audiences:
            shares, by_value = audience / (audience.sum() or 1), np.zeros(len(of_values))
            for columns in self._value_columns:
                by_value += np.bincount(columns, shares, len(by_value))
            variances.append(errors.site**2 + by_value**2 @ of_values + shares**2 @ own)
        weeks = drift_weeks(self._days.take(days, mode="clip") / 7)
        found: Floats = np.sqrt(np.array(variances) * (1 + errors.growth * weeks))
        return found

    def _pair(self, pair: int) -> tuple[Draw, Draw]:
        """The second mirrors the first, so that even a few scenarios are centred."""
        site, values, own = np.split(self._paths(pair), [1, 1 + len(self.errors.values)], axis=1)
        by_week = _factors(own + sum(values[:, columns] for columns in self._value_columns))
        daily = self._stream(pair, 3).standard_t(self.errors.tails, self._days[-1] + 1)[self._days]
        week_of = self._days // 7 - self._days[0] // 7
        whole = site[week_of, 0] + _DAILY * self.errors.site * daily

        def draw(number: int, by_week: Floats, whole: Floats) -> Draw:
            by_day = _factors(self.errors.lean + whole) * self._days_off(number)
            return Draw(self.expected.counts, by_week, week_of, by_day)

        return draw(2 * pair, by_week, whole), draw(2 * pair + 1, 2 - by_week, -whole)

    def _paths(self, pair: int) -> Floats:
        """By [week of the supply, part]: a level, a random walk from it, and a week's own."""
        first, end = self._days[0] // 7, self._days[-1] // 7 + 1
        shape, tails = (end, len(self._scales)), self.errors.tails
        steps = np.diff(drift_weeks(np.arange(float(end))), prepend=0) * self.errors.growth
        steps[0] = _LASTING
        walk = self._stream(pair, 0).standard_normal(shape, np.float32)
        walk *= np.sqrt(steps, dtype=np.float32)[:, np.newaxis]
        heavy = np.sqrt(tails / self._stream(pair, 1).chisquare(tails, len(self._scales)))
        scales = (heavy * self._scales).astype(np.float32)
        passing = self._stream(pair, 2).standard_normal(shape, np.float32)[first:]
        passing *= np.sqrt((1 - _LASTING) * scales**2 + self._counting_variance)
        paths: Floats = walk.cumsum(axis=0)[first:] * scales + passing
        return paths

    def _days_off(self, number: int) -> Floats:
        """By day. The holidays of one week are kept or not together."""
        kept = self._stream(number, 4).random(self._days[-1] // 7 + 1) < _DAY_OFF_CHANCE
        return np.where(kept[self._days // 7], self._as_day_off, 1.0)

    def _stream(self, number: int, purpose: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, number, purpose])

    @cached_property
    def _days(self) -> Ints:
        """By day of the supply: the days since the history ended."""
        before = -1 - self.expected.index(self.errors.last_day)
        return np.maximum(np.arange(self.expected.days) + min(before, 7 * _MOST_WEEKS_BEFORE), 0)

    @cached_property
    def _scales(self) -> Floats:
        return np.concatenate([[self.errors.site], self.errors.values, self.errors.own])

    @cached_property
    def _value_columns(self) -> list[Ints]:
        """For each attribute, by segment: its place in `errors.values`."""
        segments = self.expected.segments
        starts = np.cumsum([0, *map(len, segments.values)])
        return [start + codes for start, codes in zip(starts, segments.codes.T, strict=False)]

    @cached_property
    def _counting_variance(self) -> Floats:
        """By part. Chance alone moves a small segment's week."""
        weekly = 7 * self.expected.counts.mean(axis=0)
        return np.append(np.zeros(1 + len(self.errors.values)), 1 / (1 + weekly)).astype(np.float32)

    @cached_property
    def _as_day_off(self) -> Floats:
        """By day: what is left of a listed holiday if it proves like the quietest weekday."""
        totals = self.expected.counts.sum(axis=1)
        if self.errors.knows_holidays:
            return np.ones(len(totals))
        ordinals = self.expected.first_day.toordinal() + np.arange(len(totals))
        weekdays = weekday_of(ordinals)
        quietest = min(np.median(totals[weekdays == weekday]) for weekday in np.unique(weekdays))
        listed = np.array([is_holiday(day) for day in ordinals.tolist()])
        return np.where(listed, np.minimum(divide(np.array(quietest), totals, 1), 1), 1)


def _factors(errors: Floats) -> Floats:
    """A fall is in logarithms, and a rise mirrors it, so the mean is 1 however heavy the tails."""
    factors: Floats = 1 - np.sign(errors) * np.expm1(-np.minimum(np.abs(errors), 10))
    return factors
