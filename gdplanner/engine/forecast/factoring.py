"""Forecasting a report with too many segments to take one at a time.

Most of them are tiny, and say nothing alone. So the model forecasts each attribute value, and the
largest segments. Every other segment follows the course of its rarest value, which is the one that
it matters most to, at a size that starts from its own recent traffic. The sizes are then scaled
until they add up to each value's own forecast.
"""

from collections.abc import Callable

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes, Ints
from gdplanner.engine.counts import Counts, Factored, grouped
from gdplanner.engine.forecast.arithmetic import divide
from gdplanner.engine.forecast.days import Days
from gdplanner.engine.forecast.outliers import ordinary_days
from gdplanner.engine.segments import Segments

Model = Callable[[Segments, Days, Ints], Floats]

_OWN_COURSES = 2_000  # the largest segments, and the largest values of each attribute
_KEEP = 0.8  # of a week's weight, with each week back
_MEASURED_DAYS = 28  # after the history, on which the sizes are made to add up
_ROUNDS = 6


def factored(
    model: Model, segments: Segments, past: Ints, counts: Counts, ordinals: Ints
) -> Factored:
    """By [day, segment]. `counts` has a row for each of the days `past`."""
    asked = np.append(past[-1] + 1 + np.arange(_MEASURED_DAYS), ordinals)
    courses: list[Floats] = []

    def forecast(group_of: Indexes, these: Segments, kept: slice) -> tuple[Floats, int]:
        """Each group's mean day, and the number of the first group's course."""
        history = grouped(counts, group_of, int(group_of.max()) + 1)[:, kept]
        expected = model(these, Days(past, history), asked)
        means, first = expected[:_MEASURED_DAYS].mean(axis=0), sum(map(len, courses))
        courses.append(divide(expected[_MEASURED_DAYS:], means).T)
        return means, first

    sizes = _recent(past, counts)
    course_of, rarest = np.zeros(len(sizes), np.int64), np.full(len(sizes), np.inf)
    totals = []
    for codes in _by_number_of_values(segments):
        value_of = _ranks(np.bincount(codes, sizes).astype(np.float64))[codes]
        unrelated = Segments((), (), np.zeros((int(value_of.max()) + 1, 0), np.int32))
        means, first = forecast(value_of, unrelated, slice(None))
        is_rarer = means[value_of] < rarest
        course_of[is_rarer], rarest = (
            first + value_of[is_rarer],
            np.minimum(rarest, means[value_of]),
        )
        totals.append((value_of, means))

    rank = _ranks(sizes)
    largest = np.argsort(rank, kind="stable")[:_OWN_COURSES]
    sizes[largest], first = forecast(rank, _only(segments, largest), slice(len(largest)))
    course_of[largest] = first + np.arange(len(largest))
    return Factored.of(_adding_up(sizes, totals), course_of, np.vstack(courses))


def _recent(past: Ints, counts: Counts) -> Floats:
    """By segment, a mean day that leans on the latest weeks."""
    is_ordinary = ordinary_days(Days(past, counts.sum(axis=1)[:, np.newaxis]))
    weights = is_ordinary * _KEEP ** ((past[is_ordinary][-1] - past).clip(0) // 7)
    means: Floats = (weights / weights.sum()) @ counts
    return means


def _by_number_of_values(segments: Segments) -> list[Indexes]:
    """Each attribute's codes. The finest comes last, where the scaling is exact."""
    order = np.argsort(list(map(len, segments.values)), kind="stable")
    return [segments.codes[:, at] for at in order] or [np.zeros(len(segments), np.int32)]


def _ranks(sizes: Floats) -> Indexes:
    """From the largest down. All that have no course of their own share the last rank."""
    ranks = np.full(len(sizes), _OWN_COURSES, np.int32)
    largest = np.argsort(-sizes, kind="stable")[:_OWN_COURSES]
    ranks[largest] = np.arange(len(largest))
    return ranks


def _only(segments: Segments, chosen: Ints) -> Segments:
    return Segments(segments.attributes, segments.values, segments.codes[chosen])


def _adding_up(sizes: Floats, totals: list[tuple[Indexes, Floats]]) -> Floats:
    """Proportional fitting. The last round only lowers, so no value ends above its own forecast."""
    for most in [np.inf] * _ROUNDS + [1.0]:
        for value_of, wanted in totals:
            factors = divide(wanted, np.bincount(value_of, sizes, len(wanted)).astype(np.float64))
            sizes = sizes * np.minimum(factors, most)[value_of]
    return sizes
