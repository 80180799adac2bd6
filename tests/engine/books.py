"""Seeded random books."""

import math

import numpy as np

from gdplanner.engine.terms import Demand

KINDS = ["ordinary", "empty", "oversold", "exactly full", "zero traffic", "billions", "round"]


def random_book(seed, kind, *, days, segments, contracts):
    """A supply, a book and one candidate."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    supply = rng.integers(1, 5000, (days, segments)).astype(float)
    if kind == "billions":  # beside cells of a few impressions
        supply = np.floor(rng.choice([10, 1e4, 9e9], supply.shape) * rng.random(supply.shape)) + 1
    if kind == "round":  # full of ties
        supply = rng.integers(1, 3, supply.shape) * 1000.0
    supply *= rng.random(supply.shape) >= (rng.choice([0.6, 1]) if kind == "zero traffic" else 0.1)

    def demand(fill):
        first = int(rng.integers(-1, days))
        last = max(0, first) + int(rng.integers(0, days))
        match = rng.random(segments) < rng.choice([0.2, 0.5, 0.9])
        matched = supply[max(0, first) : last + 1, match].sum()
        goal = int(matched * fill * rng.random()) + 1
        goal = (goal // 500 + 1) * 500 if kind == "round" else goal
        share = math.inf if rng.random() < 0.3 else rng.choice([1, 1.25]) / (last - first + 1)
        return Demand(goal, match, first, last, float(share))

    fill = (9 if kind == "oversold" else 2.5) / contracts
    book = [] if kind == "empty" else [demand(fill) for _ in range(contracts)]
    if kind == "exactly full":
        book = _share_out(rng, supply, book)
    return supply, book, demand(1)


def _share_out(rng, supply, book):
    """Give every cell to one contract that may have it, and make that the contract's goal."""
    goals = np.zeros(len(book), int)
    for (day, segment), impressions in np.ndenumerate(supply):
        takers = [
            i for i, d in enumerate(book) if d.match[segment] and d.first_day <= day <= d.last_day
        ]
        if takers:
            goals[rng.choice(takers)] += impressions
    return [
        Demand(int(g), d.match, d.first_day, d.last_day) for g, d in zip(goals, book, strict=True)
    ]
