"""Books that are built to be hard for a flow solver: long paths, and many small blocks."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from gdplanner.engine.arrays import Flags, Floats
from gdplanner.engine.terms import Demand


class Book(NamedTuple):
    supply: Floats
    demands: list[Demand]
    candidates: list[Demand]

    def __str__(self) -> str:
        days, segments = self.supply.shape
        return f"{len(self.demands):,} × {segments:,} × {days:,}"


def flight(rng: Generator, match: Flags, horizon: int, daily: float) -> Demand:
    """A contract on random dates that wants about `daily` impressions a day."""
    days = min(horizon, int(rng.choice([7, 14, 30, 60])))
    first, goal = int(rng.integers(horizon - days + 1)), daily * days * rng.lognormal(0, 0.7)
    share = 1.25 / days if rng.random() < 0.8 else math.inf
    return Demand(int(goal) + 1, match, first, first + days - 1, share)


def narrow(rng: Generator, contracts: int, segments: int, days: int) -> Book:
    """Many tiny contracts, on five segments each, as with postcodes."""
    matches = (
        np.isin(range(segments), rng.integers(segments, size=5)) for _ in range(contracts + 3)
    )
    return _on_even_traffic(rng, list(matches), days)


def nested(rng: Generator, contracts: int, segments: int, days: int) -> Book:
    """Each audience lies inside every larger one."""
    ends = rng.integers(segments, size=contracts + 3)
    return _on_even_traffic(rng, [np.arange(segments) <= end for end in ends], days)


def stairs(rng: Generator, contracts: int, segments: int, days: int) -> Book:
    """Nested audiences whose goals fall steadily, so that nearly each has a load of its own."""
    demands = [
        Demand(int(1e5 * days * 0.99**n) + 1, np.arange(segments) <= n, 0, days - 1, 1.25 / days)
        for n in range(contracts)
    ]
    return _all_flight_long(rng, demands, segments, days)


def chain(rng: Generator, contracts: int, segments: int, days: int) -> Book:
    """Each contract shares a segment with the next, so that room is made through all of them."""
    demands = [
        Demand(99_000 * days - n % 7, np.isin(range(segments), (n, n + 1)), 0, days - 1)
        for n in range(contracts)
    ]
    return _all_flight_long(rng, demands, segments, days)


def _on_even_traffic(rng: Generator, matches: list[Flags], days: int) -> Book:
    supply = rng.integers(500, 5000, (days, len(matches[0]))).astype(np.float64)
    daily = 0.6 * supply.sum() / (len(matches) * min(days, 28))
    demands = [flight(rng, match, days, daily) for match in matches]
    return Book(supply, demands[:-3], demands[-3:])


def _all_flight_long(rng: Generator, demands: list[Demand], segments: int, days: int) -> Book:
    candidates = [demands[n] for n in rng.integers(len(demands), size=3)]
    return Book(np.full((days, segments), 1e5), demands, candidates)


SHAPES: dict[str, Callable[[Generator, int, int, int], Book]] = {
    shape.__name__: shape for shape in (narrow, nested, stairs, chain)
}
