"""Seeded books of a fortnight, with a chosen peak load."""

import math

import numpy as np

from gdplanner.engine.plan import solve
from gdplanner.engine.simulation.run import simulate_run
from gdplanner.engine.simulation.scenario import Scenario
from gdplanner.engine.simulation.summary import summarise
from gdplanner.engine.terms import Demand

DAYS, SEGMENTS = 14, 24


def live_book(seed, *, peak_load, daily=20_000):
    rng = np.random.default_rng(seed)
    supply = np.outer(rng.uniform(0.8, 1.2, DAYS), rng.dirichlet([2] * SEGMENTS)) * daily
    shapes = []
    for _ in range(12):
        match = rng.random(SEGMENTS) < rng.choice([0.15, 0.4, 0.9])
        match[rng.integers(SEGMENTS)] = True
        first = int(rng.integers(0, DAYS - 4))
        last = int(rng.integers(first + 2, DAYS - 1))
        share = 1.25 / (last - first + 1) if rng.random() < 0.75 else math.inf
        goal = supply[first : last + 1, match].sum() * rng.uniform(0.1, 0.3)
        shapes.append((goal, match, first, last, share))
    scale = peak_load / solve(supply, [Demand(*shape) for shape in shapes]).figures.peak_load
    return supply, [Demand(int(goal * scale), *rest) for goal, *rest in shapes]


def summary_of(supply, book, policies=("adaptive",), *, runs=1, error=0.0, shock=None, **options):
    scenario = Scenario(tuple(policies), 1, error, shock)
    return summarise(
        [simulate_run(supply, supply, book, scenario, run, **options) for run in range(runs)]
    )
