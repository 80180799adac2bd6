from collections import Counter

import numpy as np
import pytest

from gdplanner.engine.policies.filling import z_flow
from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.policies.online_optimum import online_optimum
from gdplanner.engine.policies.registry import POLICIES
from gdplanner.engine.policies.trial import random_visits, run_trial
from gdplanner.engine.reference import Contract
from tests.engine.policies.instances import random_book, traced

MAY_PASS = {"flow-representative", "hwm", "shale"}


@pytest.mark.parametrize("name", POLICIES)
@pytest.mark.parametrize("slots", [1, 2, 4])
def test_a_replay_of_the_trace_breaks_no_rule(name, slots):
    for seed in range(12):
        contracts, most = (5, 4) if name == "optimal-online" else (12, 10 ** (seed % 3))
        weights, book = random_book(seed, types=6, contracts=contracts, most=most)
        # These visits include the type that is forecast to have none.
        visits = np.random.default_rng(seed).integers(6, size=20_000).tolist()
        trial, pages = traced(Instance.of(weights, book, slots), name, visits, stretches=700)

        left = Counter({index: contract.goal for index, contract in enumerate(book)})
        for user_type, page in zip(visits, pages, strict=False):
            assert left.total(), "a visit was consumed after the last contract was full"
            eligible = {i for i in +left if user_type in book[i].types}
            assert len(set(page)) == len(page) <= slots
            assert set(page) <= eligible
            assert name in MAY_PASS or len(page) == min(slots, len(eligible))
            left.subtract(page)
        assert not left.total()
        assert trial.optimum <= trial.consumed[name] == len(pages)


@pytest.mark.parametrize("name", POLICIES)
def test_no_policy_sees_ahead(name):
    instance = Instance.of([1, 1, 1], [Contract(30, [0, 1]), Contract(30, [1, 2])])
    past = [1, 0, 1, 2, 1] * 8
    _, one = traced(instance, name, past + [0] * 500 + past * 50)
    _, other = traced(instance, name, past + [2] * 500 + past * 50)
    assert one[: len(past)] == other[: len(past)]


@pytest.mark.parametrize("slots", [1, 2])
def test_z_flow_and_the_two_optima_lie_below_every_policy(slots):
    book = [Contract(3, [0, 1]), Contract(4, [1, 2]), Contract(2, [1]), Contract(3, [0, 1, 2])]
    instance = Instance.of([3, 3, 2, 2], book, slots)
    trials = [
        run_trial(instance, list(POLICIES), random_visits(instance.shares, 0, run), run=run)
        for run in range(300)
    ]

    def mean_and_error(values):
        return np.mean(values), 3 * np.std(values) / np.sqrt(len(values))

    best = online_optimum(instance)
    offline, error = mean_and_error([trial.optimum for trial in trials])
    assert z_flow(instance) < offline < best + error
    for name in POLICIES:
        consumed, error = mean_and_error([trial.consumed[name] for trial in trials])
        assert consumed > best - error, name
        assert name != "optimal-online" or consumed < best + error


def test_what_is_undelivered_is_noted_when_the_flight_ends():
    instance, visits = Instance.of([1, 1], [Contract(5, [0])]), np.array([0, 1] * 9, np.int32)
    for flight, undelivered in (0, 5), (4, 3), (5, 2), (6, 2), (50, 0):
        trial = run_trial(instance, ["random"], np.split(visits, 3), flight=flight)
        assert trial.undelivered == {"random": undelivered}
