"""The safety margin that the publisher's own errors call for."""

import math

import numpy as np

from gdplanner.engine.forecast.backtest import FLIGHT_WEEKS, Backtest
from gdplanner.engine.segments import Segments

CONFIDENCE = 0.9

_FEWEST_ORIGINS = 3
_LOWEST, _HIGHEST = 0.02, 0.5


def suggested_margin(backtest: Backtest, segments: Segments) -> float | None:
    """The whole percentage, as a share, that would have kept nine sales in ten deliverable.

    A sale is all of one attribute value for up to four weeks, and counts by its size.
    None if the history is too short to tell.
    """
    near = backtest.weeks_ahead < FLIGHT_WEEKS
    flights = np.equal.outer(np.unique(backtest.origin[near]), backtest.origin) & near
    expected, actual = flights @ backtest.expected, flights @ backtest.actual
    if len(flights) < _FEWEST_ORIGINS or not expected.any():
        return None
    if attributes := range(len(segments.attributes)):
        expected = np.hstack([segments.sum_by_value(index, expected) for index in attributes])
        actual = np.hstack([segments.sum_by_value(index, actual) for index in attributes])
    sold = expected > 0
    shortfalls = 1 - actual[sold] / expected[sold]
    margin = np.quantile(shortfalls, CONFIDENCE, weights=expected[sold], method="inverted_cdf")
    return min(max(math.ceil(round(100 * margin, 6)) / 100, _LOWEST), _HIGHEST)
