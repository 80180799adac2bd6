"""Measuring the errors of a backtest.

Each trial's error is split into a part for the site, one for each attribute value, and one for
each segment. A part's scale is its own mean size, drawn toward that of parts with as much
traffic. A short history leans on assumptions, and is widened besides.
"""

import math
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes
from gdplanner.engine.counts import cells, grouped
from gdplanner.engine.forecast.arithmetic import divide
from gdplanner.engine.forecast.backtest import FLIGHT_WEEKS, Backtest
from gdplanner.engine.scenarios.errors import (
    ASSUMED_ERROR,
    ASSUMED_GROWTH,
    ASSUMED_TAILS,
    Errors,
    assumed_errors,
    drift_weeks,
)
from gdplanner.engine.segments import Groups, Segments

_FEWEST_ORIGINS = 2
_WEEKS_TO_A_READING = 3  # neighbouring weeks err alike
_HALF_LIFE_DAYS = 180
_FLOOR = 0.05  # of the forecast, so that a segment that died has a logarithm
_ROUNDS = 4
_USUAL = 0.03  # an error larger than this has less and less say in its parents'
_SITE_PRIOR, _PART_PRIOR = 0.04, 0.03
_PEERS_READINGS = 3  # the weight of parts with as much traffic
_PERCH = 0.3  # of a recent rise, which adds to the error since it may not last
_LEAST_GROWTH, _MOST_GROWTH = 0.1, 0.8
_YEAR_DAYS = 350  # between the first origin and the end, which leaves a year of history
# Of Student's t: its 97th percentile over its mean, without the sign, by degrees of freedom.
_TAIL_RATIOS, _TAILS = (2.98, 3.16, 3.53), (8.0, 5.0, 3.0)


@dataclass(frozen=True, eq=False)
class _Parts:
    """One grouping of the segments. Tables are by [trial, group]."""

    errors: Floats
    expected: Floats

    @property
    def counting_variance(self) -> Floats:
        return self.expected / _padded(self.expected, self.expected) ** 2


def fit_errors(
    trials: Backtest, segments: Segments, assumed_error: float = ASSUMED_ERROR
) -> Errors:
    """They are assumed if the history is under four weeks long.

    On merged segments, they are measured for each group as a whole.
    """
    if isinstance(segments, Groups):
        expected, actual = (
            grouped(table, segments.group_of, len(segments))
            for table in (trials.expected, trials.actual)
        )
    else:
        expected, actual = cells(trials.expected), cells(trials.actual)
    if len(np.unique(trials.origin)) < _FEWEST_ORIGINS or not expected.any():
        return assumed_errors(segments, trials.last_day + timedelta(1), assumed_error)
    ends = trials.origin + 7 * trials.weeks_ahead
    readings = len(np.unique(ends)) / _WEEKS_TO_A_READING
    every = _split(expected, actual, segments)

    weeks = drift_weeks(trials.weeks_ahead.astype(np.float64))
    growth = (readings * _growth(every, weeks) + 2 * ASSUMED_GROWTH) / (readings + 2)
    shape = (1 + growth * weeks)[:, np.newaxis]
    weights = 0.5 ** ((ends.max() - ends) / _HALF_LIFE_DAYS)[:, np.newaxis] / shape
    tails = (readings * _tails(every, shape) + 2 * ASSUMED_TAILS) / (readings + 2)
    unit = math.sqrt(1 + 1 / readings) / _mean_size(tails)

    usual = np.median(actual, axis=0, keepdims=True)
    latest = actual[ends >= ends.max() - 7].mean(axis=0, keepdims=True)
    priors = [_SITE_PRIOR] + [_PART_PRIOR] * (len(every) - 1)
    site, *values, own = (
        np.hypot(
            unit * _sizes(parts, shape, weights, readings, prior),
            _PERCH * rise.errors[0].clip(0, 1),
        )
        for parts, rise, prior in zip(every, _split(usual, latest, segments), priors, strict=True)
    )
    median = float(np.median(every[0].errors[trials.weeks_ahead < FLIGHT_WEEKS]))
    return Errors(
        last_day=trials.last_day,
        assumed=False,
        knows_holidays=bool(trials.last_day.toordinal() - trials.origin.min() >= _YEAR_DAYS),
        tails=tails,
        growth=growth,
        lean=min(0.0, median) * readings / (readings + 2),
        site=float(site[0]),
        values=np.concatenate([[], *values]),
        own=own,
    )


def _padded(counts: Floats, expected: Floats) -> Floats:
    return counts + _FLOOR * expected + 1


def _split(expected: Floats, actual: Floats, segments: Segments) -> list[_Parts]:
    """The site, each attribute, and the segments. Each takes about the median of what is left.

    A mean would pass one segment's spike on to its parents, and so to all of its neighbours.
    """
    left = (1 + _FLOOR) * np.log(_padded(actual, expected) / _padded(expected, expected))
    groupings: list[tuple[Indexes, int]] = [(np.zeros(len(segments), np.int32), 1)]
    groupings += zip(np.ascontiguousarray(segments.codes.T), map(len, segments.values), strict=True)
    # The logarithm of a small count is too low on average.
    say, found = np.sqrt(expected) * expected / (expected + 20), []
    for group_of, size in groupings:
        errors = np.zeros((len(left), size))
        for _ in range(_ROUNDS):
            weights = say / np.maximum(np.abs(left), _USUAL)
            step = divide(grouped(weights * left, group_of, size), grouped(weights, group_of, size))
            errors += step
            left -= step[:, group_of]
        found.append(_Parts(errors, grouped(expected, group_of, size)))
    return [*found, _Parts(left, expected)]


def _growth(every: list[_Parts], weeks: Floats) -> float:
    """From the mean error of the nearer trials and that of the further ones."""
    sizes = sum(
        divide((np.abs(parts.errors) * parts.expected).sum(axis=1), parts.expected.sum(axis=1))
        for parts in every
    ) + np.zeros(len(weeks))
    far = weeks > weeks.mean()
    if not far.any() or not sizes[~far].any():
        return ASSUMED_GROWTH
    ratio = (sizes[far].mean() / sizes[~far].mean()) ** 2
    span = max(weeks[far].mean() - ratio * weeks[~far].mean(), 1e-9)
    return float(np.clip((ratio - 1) / span, _LEAST_GROWTH, _MOST_GROWTH))


def _tails(every: list[_Parts], shape: Floats) -> float:
    """From the errors over each part's own mean, by traffic."""
    sizes = np.hstack([np.abs(parts.errors) for parts in every]) / np.sqrt(shape)
    expected = np.hstack([parts.expected for parts in every])
    sizes = divide(sizes, divide((sizes * expected).sum(axis=0), expected.sum(axis=0)))
    ratio = np.quantile(sizes.ravel(), 0.97, weights=expected.ravel(), method="inverted_cdf")
    return float(np.interp(ratio, _TAIL_RATIOS, _TAILS))


def _mean_size(tails: float) -> float:
    """Of Student's t, without the sign."""
    gammas = math.gamma((tails + 1) / 2) / math.gamma(tails / 2)
    return 2 * math.sqrt(tails / math.pi) * gammas / (tails - 1)


def _sizes(parts: _Parts, shape: Floats, weights: Floats, readings: float, prior: float) -> Floats:
    """By group, the mean size of the first week's error, without counting noise."""
    seen = weights * (parts.expected > 0)
    total = seen.sum(axis=0)
    errors = np.abs(parts.errors) / np.sqrt(shape)
    counting = 2 / np.pi * divide((seen * parts.counting_variance / shape).sum(axis=0), total)
    squares = divide((seen * errors).sum(axis=0), total) ** 2 - counting
    own_readings = readings * total / weights.sum()

    traffic = divide((seen * parts.expected).sum(axis=0), total)
    _, peers = np.unique(np.log10(1 + traffic).astype(np.int64), return_inverse=True)
    # A group that the backtest never saw is as doubtful as its smallest.
    if not total.all() and total.any():
        peers[total == 0] = peers[total > 0].min()
    evidence = own_readings * np.sqrt(np.maximum(squares, 0))
    pooled = (np.bincount(peers, evidence) + prior) / (np.bincount(peers, own_readings) + 1)
    sizes: Floats = (evidence + _PEERS_READINGS * pooled[peers]) / (own_readings + _PEERS_READINGS)
    return sizes
