"""What HWM and SHALE share: serving rates, fitted and drawn in one order of the contracts."""

from abc import abstractmethod
from functools import cached_property

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes, Ints
from gdplanner.engine.compiled import inlined, kernel
from gdplanner.engine.policies.base import Ledger, Policy, Visits, deliver
from gdplanner.engine.policies.filling import Filling
from gdplanner.engine.policies.instance import Graph, Instance

_PLAN_LIFE = 0.25  # of the traffic that a plan is made for
_FINISH_BY = 0.9  # of a period that has an end: aiming at the very end misses half of the time
_HALVINGS = 40


class RatePolicy(Policy):
    """Paces over the least traffic that could fill what is left, and plans again as it goes."""

    @abstractmethod
    def rates(self, supply: Floats) -> Floats:
        """By edge: the chance of being served that fills what is left from `supply`, by type."""

    def plan(self) -> float:
        to_come = max(1.0, _FINISH_BY * self.period.traffic - self.consumed)
        traffic = min(self._filling.z_flow(self.ledger.left), to_come)
        self._rates = self.rates(traffic * self.instance.shares)
        return _PLAN_LIFE * traffic

    def follow(self, visits: Visits, pages: Indexes) -> int:
        graph, luck = self.instance.graph, self.rng.random(len(pages))
        return _draw_pages(graph, self.ledger, self._queue, self._rates, visits, pages, luck)

    @cached_property
    def _filling(self) -> Filling:
        return Filling(self.instance)

    @cached_property
    def _queue(self) -> Ints:
        """The edges, with those of each type in the order of allocation."""
        graph = self.instance.graph
        place = np.argsort(allocation_order(self.instance))
        return np.lexsort((place[graph.contract_of], graph.type_of))


def allocation_order(instance: Instance) -> Ints:
    """The contracts by eligible supply, smallest first."""
    return np.argsort(instance.reach, kind="stable")


def fit_rates(instance: Instance, goals: Ints, supply: Floats, discounts: Floats) -> Floats:
    """By edge: a level for its contract, less the edge's discount, and held between 0 and 1.

    In the order of allocation, each contract's level is the lowest that meets its goal from
    what the earlier ones left. If none does, its rates are 1.
    """
    rates, order = np.zeros(len(discounts)), allocation_order(instance)
    _fit(instance.graph, order, goals, supply, supply * instance.slots, discounts, rates)
    return rates


@kernel
def _fit(
    graph: Graph,
    order: Ints,
    goals: Ints,
    supply: Floats,
    unsold: Floats,
    discounts: Floats,
    rates: Floats,
) -> None:
    for contract in order:
        if goals[contract] == 0:
            continue
        first, end = graph.contract_start[contract], graph.contract_start[contract + 1]
        edges = graph.by_contract[first:end]
        low, high = 0.0, 1.0
        for edge in edges:
            high = max(high, 1 + discounts[edge])
        for _ in range(_HALVINGS):
            level, impressions = (low + high) / 2, 0.0
            for edge in edges:
                user_type = graph.type_of[edge]
                offered = supply[user_type] * _rate(level, discounts[edge])
                impressions += min(unsold[user_type], offered)
            low, high = (level, high) if impressions < goals[contract] else (low, level)
        for edge in edges:
            user_type, rates[edge] = graph.type_of[edge], _rate(high, discounts[edge])
            unsold[user_type] = max(0.0, unsold[user_type] - supply[user_type] * rates[edge])


@inlined
def _rate(level: float, discount: float) -> float:
    return min(1.0, max(0.0, level - discount))


@kernel
def _draw_pages(
    graph: Graph,
    ledger: Ledger,
    queue: Ints,
    rates: Floats,
    visits: Visits,
    pages: Indexes,
    luck: Floats,
) -> int:
    """Lay the rates end to end, and serve those under a comb of evenly spaced teeth.

    One tooth is a plain draw. No rate is wider than the gap between the slots of one visit, so
    no ad shows twice, and a batch is split by the rates to within an impression.
    """
    slots = pages.shape[1]
    for visit in range(len(pages)):
        user_type, size = visits.types[visit], visits.sizes[visit]
        covered, teeth, slot = 0.0, 0, 0
        for position in range(graph.type_start[user_type], graph.type_start[user_type + 1]):
            edge = queue[position]
            left = ledger.left[graph.contract_of[edge]]
            if left == 0:
                continue
            covered += rates[edge]
            under = min(size * slots, int(covered * size + luck[visit])) - teeth
            if under > 0:
                deliver(graph, ledger, edge, min(under, size, left))
                pages[visit, min(slot, slots - 1)] = edge
                teeth, slot = teeth + under, slot + 1
        if ledger.total_left[0] == 0:
            return visit + 1
    return len(pages)
