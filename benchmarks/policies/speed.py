"""The compiled loop of `flow-greedy`, against the same loop in plain Python."""

import time
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from benchmarks.policies import books
from benchmarks.policies.measure import Sample, Table, progress
from gdplanner.engine.arrays import Indexes
from gdplanner.engine.policies.base import Visits
from gdplanner.engine.policies.flow_rules import FlowGreedy
from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.policies.integer_plan import integer_plan
from gdplanner.engine.policies.trial import random_visits

TARGET = 50


def speed(sample: Sample) -> Iterator[Table]:
    rows = {}
    for degree in progress((5, 10, 25), "speed"):
        rng = np.random.default_rng(0)
        instance = books.papers(rng, shares="gaussian", degree=degree, goals=(100, 2500))
        types = np.concatenate(list(islice(random_visits(instance.shares, 0, 0), 12)))
        loops = _compiled, _on_arrays, _on_lists
        best = [min(loop(instance, types) for _ in range(sample.sequences)) for loop in loops]
        (compiled, left), *plain = best
        if any(other != left for _, other in plain):
            raise RuntimeError("The loops did not deliver the same.")
        rows[f"degree {degree}"] = [
            f"{len(types) / compiled / 1e6:.1f} million",
            *(f"{seconds / compiled:.0f} ×" for seconds, _ in plain),
        ]
    columns = "visits a second", "against Python on the same arrays", "against Python on lists"
    yield Table(f"Speed of flow-greedy (target: {TARGET} ×)", columns, rows)


def _compiled(instance: Instance, types: Indexes) -> tuple[float, list[int]]:
    """The seconds taken, and what each contract has left. So for the next two."""
    policy, visits = FlowGreedy(instance, np.random.default_rng(0)), Visits.singly(types)
    policy.plan()
    pages = np.zeros((len(types), 1), np.int32)
    start = time.process_time()
    policy.follow(visits, pages)
    return time.process_time() - start, policy.ledger.left.tolist()


def _on_arrays(instance: Instance, types: Indexes) -> tuple[float, list[int]]:
    return _greedy(*_inputs(instance, types))


def _on_lists(instance: Instance, types: Indexes) -> tuple[float, list[int]]:
    return _greedy(*(array.tolist() for array in _inputs(instance, types)))


def _inputs(instance: Instance, types: Indexes) -> list[np.ndarray]:
    graph, planned = instance.graph, integer_plan(instance).planned
    return [types, graph.type_start, graph.contract_of, planned, instance.goals.copy()]


def _greedy(*inputs: Any) -> tuple[float, list[int]]:
    types, type_start, contract_of, residual, left = inputs
    start = time.process_time()
    for user_type in types:
        best = -1
        for edge in range(type_start[user_type], type_start[user_type + 1]):
            if left[contract_of[edge]] > 0 and (best < 0 or residual[edge] > residual[best]):
                best = edge
        if best >= 0:
            residual[best] -= 1
            left[contract_of[best]] -= 1
    return time.process_time() - start, list(map(int, left))
