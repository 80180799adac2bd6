"""The simulation of a dated book: how long a run takes, and what batching changes."""

import time
from collections.abc import Iterator

import numpy as np

from benchmarks.policies import books
from benchmarks.policies.measure import Sample, Table, progress
from gdplanner.engine.simulation.run import simulate_run
from gdplanner.engine.simulation.scenario import LIVE_POLICIES, Scenario
from gdplanner.engine.simulation.summary import PolicySummary, summarise
from gdplanner.engine.simulation.traffic import Method


def live(sample: Sample) -> Iterator[Table]:
    def run(name: str, daily: float, method: Method) -> tuple[float, PolicySummary]:
        supply, book = books.live(np.random.default_rng(0), daily=daily, peak_load=1.2)
        scenario, start = Scenario((name,), 0, 0.1), time.process_time()
        runs = range(sample.sequences)
        results = [simulate_run(supply, supply, book, scenario, n, method=method) for n in runs]
        return (time.process_time() - start) / len(runs), summarise(results).policies[name]

    rows = {}
    for name in progress(LIVE_POLICIES, "live"):
        seconds, _ = run(name, 1e9, Method.BATCHES)
        (_, singly), (_, batched) = (run(name, 1e5, method) for method in Method)
        rows[name] = [
            f"{seconds:.1f}",
            f"{batched.consumed / singly.consumed - 1:+.2%}",
            f"{batched.delivered / singly.delivered - 1:+.2%}",
            f"{batched.smoothness - singly.smoothness:+.3f}",
            f"{batched.representativeness - singly.representativeness:+.3f}",
        ]
    title = "A run at 10⁹ visits a day; and batches against single visits, at 10⁵ a day"
    yield Table(
        title, ["seconds", "consumed", "delivered", "smoothness", "representativeness"], rows
    )
