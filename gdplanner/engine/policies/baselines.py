"""The paper's baselines, which use no plan, and Proposition 1's bound on one of them."""

import math

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes
from gdplanner.engine.compiled import inlined, kernel
from gdplanner.engine.policies.base import Ledger, Policy, Visits, deliver
from gdplanner.engine.policies.instance import Graph, Instance
from gdplanner.engine.policies.ranking import Ranking, RankingPolicy


class DegreeGreedy(RankingPolicy):
    """The contract that targets the fewest types."""

    def plan(self) -> float:
        graph = self.instance.graph
        self.ranking = _lowest_first(graph, np.diff(graph.contract_start).astype(float))
        return math.inf


class ProbabilityGreedy(RankingPolicy):
    """The contract with the lowest delivery value."""

    def plan(self) -> float:
        self.ranking = _lowest_first(self.instance.graph, delivery_values(self.instance))
        return math.inf


class Random(Policy):
    """A contract drawn in proportion to what it has left."""

    def plan(self) -> float:
        return math.inf

    def follow(self, visits: Visits, pages: Indexes) -> int:
        luck = self.rng.random(pages.shape)
        return _draw_pages(self.instance.graph, self.ledger, visits, pages, luck)


def delivery_values(instance: Instance) -> Floats:
    """By contract, r_i = Σ_j p_j / W(u_j): the chance that `random` opens with a given ad of it."""
    graph = instance.graph
    wanted = np.maximum(1, graph.sum_by_type(instance.goals[graph.contract_of]))
    return graph.sum_by_contract((instance.shares / wanted)[graph.type_of])


def random_bound(instance: Instance) -> float:
    """Proposition 1, for one slot: E(random) ≤ ∫ 1 − Π_i (1 − exp(−t r_i))^W_i dt."""
    wanted = instance.goals > 0
    if not wanted.any():
        return 0.0
    goals, values = instance.goals[wanted], delivery_values(instance)[wanted]
    # In log t the integrand is smooth and dies away at both ends, where equal steps are at
    # their best. Outside this range it adds less than 10⁻¹² of the whole.
    log_times, step = np.linspace(-28.0, 4.5, 1300, retstep=True)
    times = np.exp(log_times) / values.min()
    unfinished = [-np.expm1(goals @ np.log1p(-np.exp(-time * values))) for time in times]
    return float(step * (times @ np.array(unfinished)))


def _lowest_first(graph: Graph, by_contract: Floats) -> Ranking:
    return Ranking(graph.contract_of, -by_contract, np.zeros(graph.contracts))


@kernel
def _draw_pages(graph: Graph, ledger: Ledger, visits: Visits, pages: Indexes, luck: Floats) -> int:
    for visit in range(len(pages)):
        for slot in range(pages.shape[1]):
            _draw(graph, ledger, visits, pages, visit, slot, luck[visit, slot])
        if ledger.total_left[0] == 0:
            return visit + 1
    return len(pages)


@inlined
def _draw(
    graph: Graph, ledger: Ledger, visits: Visits, pages: Indexes, visit: int, slot: int, luck: float
) -> None:
    """Lay the waiting ads in a row, and take one for each visit at equal steps along it."""
    first, end = graph.type_start[visits.types[visit]], graph.type_start[visits.types[visit] + 1]
    waiting = 0
    for edge in range(first, end):
        waiting += _waiting(graph, ledger, pages, visit, slot, edge)
    wanted = min(visits.sizes[visit], waiting)
    passed = taken = 0
    for edge in range(first, end):
        if taken == wanted:
            return
        ads = _waiting(graph, ledger, pages, visit, slot, edge)
        passed += ads
        impressions = min(ads, min(wanted, int(passed / waiting * wanted + luck)) - taken)
        if impressions > 0:
            deliver(graph, ledger, edge, impressions)
            pages[visit, slot] = edge
            taken += impressions


@inlined
def _waiting(graph: Graph, ledger: Ledger, pages: Indexes, visit: int, slot: int, edge: int) -> int:
    for earlier in range(slot):
        if pages[visit, earlier] == edge:
            return 0
    return int(ledger.left[graph.contract_of[edge]])
