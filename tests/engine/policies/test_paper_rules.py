from collections import Counter

import numpy as np
import pytest
from scipy.integrate import quad

from gdplanner.engine.policies.baselines import random_bound
from gdplanner.engine.policies.flow_rules import representative_plan
from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.reference import Contract
from tests.engine.policies.instances import random_book, random_instance, scores, traced


def served(name, shares, book, visits, slots=1):
    return traced(Instance.of(shares, book, slots), name, visits)[1]


def test_greedy_serves_the_largest_residuals():
    book = [Contract(2, [0]), Contract(4, [0]), Contract(3, [0])]
    assert served("flow-greedy", [1], book, [0] * 9)[:4] == [[1], [1], [2], [0]]
    assert served("flow-greedy", [1], book, [0] * 9, slots=2)[:2] == [[1, 2], [1, 0]]


def test_smooth_keeps_contracts_in_step():
    pages = served("flow-smooth", [1], [Contract(10, [0]), Contract(30, [0])], [0] * 40)
    assert [pages[:visits].count([0]) for visits in (8, 20, 32)] == [2, 5, 8]


def test_smooth_uses_an_unplanned_edge_last():
    book = [Contract(2, [0, 1]), Contract(2, [0])]  # the first is planned on type 1 alone
    assert served("flow-smooth", [1, 1], book, [0] * 4) == [[1], [1], [0], [0]]


@pytest.mark.parametrize("seed", range(6))
def test_representative_delivers_a_cross_section(seed):
    weights, book = random_book(seed, types=6, contracts=7, most=200)
    instance = Instance.of(weights, book)
    planned = instance.graph.sum_by_contract(representative_plan(instance))
    assert planned.tolist() == instance.goals.tolist()

    visits = np.random.default_rng(seed).integers(6, size=9000).tolist()
    _, pages = traced(instance, "flow-representative", visits)
    shown = Counter((i, j) for j, page in zip(visits, pages, strict=False) for i in page)
    for i, contract in enumerate(book):
        reach = sum(weights[j] for j in contract.types)
        assert all(
            abs(shown[i, j] - contract.goal * weights[j] / reach) < 1 for j in contract.types
        )


def test_the_greedy_baselines_differ_on_who_is_hard_to_fill():
    book = [Contract(1, [0, 1, 2]), Contract(1, [0, 3])]
    assert served("degree-greedy", [1, 1, 1, 9], book, [0, 0]) == [[1], [0]]
    assert served("probability-greedy", [1, 1, 1, 9], book, [0, 0]) == [[0], [1]]


def test_random_is_weighted_by_what_is_left():
    pages = served("random", [1], [Contract(1000, [0]), Contract(3000, [0])], [0] * 4000)
    assert pages[:2000].count([0]) == pytest.approx(500, abs=45)


def test_the_bound_on_one_contract_is_the_coupon_collectors():
    harmonic = sum(1 / n for n in range(1, 51))
    assert random_bound(Instance.of([1, 3], [Contract(50, [0])])) == pytest.approx(200 * harmonic)


def test_the_bound_is_the_integral():
    instance = Instance.of([1, 3], [Contract(2, [0, 1]), Contract(6, [0])])
    first, second = 0.25 / 8 + 0.75 / 2, 0.25 / 8

    def unfinished(time):
        return 1 - (1 - np.exp(-time * first)) ** 2 * (1 - np.exp(-time * second)) ** 6

    assert random_bound(instance) == pytest.approx(quad(unfinished, 0, np.inf)[0])


@pytest.mark.parametrize("seed", range(3))
def test_random_keeps_within_the_bound(seed):
    instance = random_instance(seed, types=8, contracts=6, most=5)
    assert scores(instance, ["random"], 100)["random"].consumed < random_bound(instance)
