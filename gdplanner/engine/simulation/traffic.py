"""The traffic that really comes: the forecast's error, the shock, and chance."""

import math
from collections.abc import Iterator
from enum import StrEnum

import numpy as np

from gdplanner.engine.arrays import Floats, Ints
from gdplanner.engine.policies.base import Visits
from gdplanner.engine.simulation.scenario import Scenario, Shock

# How the variance of the error is shared out. The first two last for the whole run.
_SITE, _SEGMENT, _DAY = 0.5, 0.25, 0.25

# A day is cut into slices: fine ones for as long as the plan expects contracts to be waiting,
# and some more, and then ever longer ones.
_FINE_SLICES, _LONG_SLICES = 64, 16
_FINE_FOR = 1.25
_SLICES_IN_A_PART = 8


class Method(StrEnum):
    VISITS = "visit-by-visit"
    BATCHES = "batched"


def true_means(expected: Floats, scenario: Scenario, rng: np.random.Generator) -> Floats:
    """[day, segment]: what each cell's visits are drawn around in one run."""
    days, segments = expected.shape
    variance = math.log1p(scenario.forecast_error**2)

    def errors(part: float, count: int) -> Floats:
        return rng.lognormal(-part * variance / 2, math.sqrt(part * variance), count)

    site, by_segment, by_day = errors(_SITE, 1), errors(_SEGMENT, segments), errors(_DAY, days)
    means = expected * np.outer(site * by_day, by_segment)
    return shocked(means, scenario.shock)


def shocked(means: Floats, shock: Shock | None) -> Floats:
    """It changes the table in place."""
    if shock:
        means[max(0, shock.first_day) : max(0, shock.last_day + 1), shock.match] *= shock.factor
    return means


def draw_counts(means: Floats, peak_load: float, rng: np.random.Generator) -> Ints:
    """[slice, type]: one day's visits, which arrive at a steady rate and independently."""
    fine_until = min(1.0, _FINE_FOR * peak_load) or 1.0
    fine = np.linspace(0, fine_until, _FINE_SLICES, endpoint=False)
    bounds = np.append(fine, np.geomspace(fine_until, 1, _LONG_SLICES + 1))
    return rng.poisson(np.outer(np.maximum(0.0, np.diff(bounds)), means))


def arrivals(counts: Ints, method: Method, rng: np.random.Generator) -> Iterator[Visits]:
    """A day's visits in order, a part of the day at a time."""
    for first in range(0, len(counts), _SLICES_IN_A_PART):
        part = counts[first : first + _SLICES_IN_A_PART]
        types = np.arange(counts.shape[1], dtype=np.int32)
        if method == Method.VISITS:
            yield Visits.singly(rng.permutation(np.repeat(types, part.sum(axis=0))))
        else:
            order = rng.permuted(np.tile(types, (len(part), 1)), axis=1)
            sizes = np.take_along_axis(part, order, axis=1)
            yield Visits(order[sizes > 0], sizes[sizes > 0])
