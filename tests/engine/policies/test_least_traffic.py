"""Z_flow, Ẑ, the thresholds and both optima, against answers that are found another way."""

import math
from fractions import Fraction
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from gdplanner.engine import reference
from gdplanner.engine.policies.filling import z_flow
from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.policies.integer_plan import integer_plan
from gdplanner.engine.policies.online_optimum import online_optimum
from gdplanner.engine.reference import Contract
from gdplanner.errors import InputError
from tests.engine.policies.instances import random_book, traced

SEEDS = pytest.mark.parametrize("seed", range(8))
SLOTS = pytest.mark.parametrize("slots", [1, 2, 3])


def fills(book, each, together):
    network = nx.DiGraph()
    for i, contract in enumerate(book):
        network.add_edge("source", ("contract", i), capacity=contract.goal)
        for j in contract.types:
            network.add_edge(("contract", i), j, capacity=int(each[j]))
            network.add_edge(j, "sink", capacity=int(together[j]))
    return nx.maximum_flow_value(network, "source", "sink") == sum(c.goal for c in book)


@SEEDS
@pytest.mark.parametrize("most", [5, 10**4, 10**12])
def test_one_slot_agrees_with_the_papers_algorithm(seed, most):
    weights, book = random_book(seed, types=7, contracts=5, most=most)
    instance = Instance.of(weights, book)
    assert z_flow(instance) == pytest.approx(reference.z_flow(weights, book), rel=1e-12)
    z_hat = reference.algorithm_1(weights, book).z_hat
    assert integer_plan(instance).z_hat == pytest.approx(z_hat, rel=1e-12)


def test_round_off_does_not_round_a_capacity_up():
    assert integer_plan(Instance.of([0.1] * 10, [Contract(40, range(10))])).z_hat == 31


@SEEDS
@SLOTS
def test_z_flow_is_the_linear_programmes(seed, slots):
    instance = Instance.of(*random_book(seed, types=7, contracts=9, most=99), slots)
    graph, shares = instance.graph, instance.shares[:, None]
    edges, of_type = np.eye(len(graph.type_of)), graph.type_of == np.arange(7)[:, None]
    limits = np.block([[edges, -shares[graph.type_of]], [of_type, -slots * shares]])
    goals = np.column_stack([graph.contract_of == np.arange(9)[:, None], np.zeros(9)])
    cost = [0] * len(edges) + [1]
    least = linprog(cost, limits, np.zeros(len(limits)), goals, instance.goals).fun
    assert z_flow(instance) == pytest.approx(least)


@SEEDS
@SLOTS
def test_the_plan_fills_the_goals_at_the_least_z_hat(seed, slots):
    weights, book = random_book(seed, types=7, contracts=9, most=99)
    instance = Instance.of(weights, book, slots)
    plan, graph = integer_plan(instance), instance.graph

    def offer(traffic):
        visits = [Fraction(traffic * weight, sum(weights)) for weight in weights]
        return [math.ceil(v) for v in visits], [math.ceil(v * slots) for v in visits]

    each, together = map(np.array, offer(plan.z_hat))
    assert graph.sum_by_contract(plan.planned).tolist() == instance.goals.tolist()
    assert (plan.planned <= each[graph.type_of]).all()
    assert (graph.sum_by_type(plan.planned) <= together).all()
    assert not fills(book, *offer(plan.z_hat - 1))

    assert (plan.thresholds <= each).all()
    kept = np.random.default_rng(seed).permutation(np.repeat(range(7), plan.thresholds))
    _, pages = traced(instance, "flow-greedy", kept)
    assert sum(map(len, pages)) == instance.goals.sum()


def test_a_plan_stops_at_the_traffic_that_there_is():
    plan = integer_plan(Instance.of([1, 1], [Contract(50, [0, 1]), Contract(90, [0])]), 100)
    assert (plan.z_hat, plan.planned.tolist()) == (100, [0, 50, 50])


@SEEDS
@SLOTS
def test_the_offline_optimum_is_the_shortest_start_that_fills(seed, slots):
    weights, book = random_book(seed, types=7, contracts=9, most=30)
    visits = np.random.default_rng(seed).integers(7, size=3000)
    trial, _ = traced(
        Instance.of(weights, book, slots), "random", visits, stretches=10 ** (seed % 3)
    )
    for length, enough in (trial.optimum, True), (trial.optimum - 1, False):
        counts = np.bincount(visits[:length], minlength=7)
        assert fills(book, counts, counts * slots) == enough


@SEEDS
@SLOTS
def test_the_online_optimum_follows_the_recursion(seed, slots):
    weights, book = random_book(seed, types=5, contracts=4, most=3)

    @cache
    def expected(left):
        if not any(left):
            return 0
        visits, wanted = Fraction(sum(weights)), 0
        for user_type, weight in enumerate(weights):
            eligible = [i for i, c in enumerate(book) if left[i] and user_type in c.types]
            pages = [page for size in range(slots) for page in combinations(eligible, size + 1)]
            after = [tuple(n - (i in page) for i, n in enumerate(left)) for page in pages]
            if after:
                visits, wanted = visits + weight * min(map(expected, after)), wanted + weight
        return visits / wanted

    best = expected(tuple(contract.goal for contract in book))
    assert online_optimum(Instance.of(weights, book, slots)) == pytest.approx(best)


def test_visits_that_nobody_targets_are_counted():
    assert online_optimum(Instance.of([1, 3], [Contract(5, [0])])) == pytest.approx(20)


def test_too_many_pages_are_refused():
    with pytest.raises(InputError, match="would weigh 184,756 pages"):
        online_optimum(Instance.of([1], [Contract(1, [0])] * 20, 10))


def test_a_contract_that_could_never_be_filled_is_refused():
    with pytest.raises(InputError, match="Contract 1 targets no type"):
        Instance.of([1, 0], [Contract(0, [1]), Contract(1, [1])])
