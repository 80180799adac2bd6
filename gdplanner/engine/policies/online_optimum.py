"""The best that any policy can do without seeing the future, by dynamic programming.

A state is what each contract has left. With L the types that an unfinished contract targets,

    E(state) = (1 + Σ_{j in L} p_j × min over pages of E(state after the page)) / Σ_{j in L} p_j

The divisor pays for the visits that nobody wants, which the paper's recursion leaves out.
"""

import math
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes, Ints
from gdplanner.engine.compiled import inlined, kernel
from gdplanner.engine.policies.base import EMPTY, Ledger, Policy, Visits, deliver
from gdplanner.engine.policies.instance import Graph, Instance
from gdplanner.errors import InputError

MOST_STATES = 5_000_000
MOST_CHOICES = 500_000_000  # states × pages to choose from


class _Table(NamedTuple):
    """State `Σ left_i × stride_i` is the one with those goals left."""

    strides: Ints  # by contract
    pages: Indexes  # [page, slot] → edge or EMPTY: each way to fill the slots of a type
    page_start: Ints  # by type
    expected: Floats  # by state: the visits still to be consumed


class OptimalOnline(Policy):
    def plan(self) -> float:
        self._table = _solve(self.instance)
        return math.inf

    def follow(self, visits: Visits, pages: Indexes) -> int:
        """Visits must come singly."""
        state = int(self.ledger.left @ self._table.strides)
        return _look_up_pages(self.instance.graph, self.ledger, self._table, state, visits, pages)


def online_optimum(instance: Instance) -> float:
    """The visits that `OptimalOnline` consumes, in expectation."""
    return float(_solve(instance).expected[-1])


@lru_cache(maxsize=1)  # every run of an instance reads the same table
def _solve(instance: Instance) -> _Table:
    graph, goals, slots = instance.graph, instance.goals, instance.slots
    wanted = np.flatnonzero(goals[graph.contract_of])
    by_type = np.split(wanted, np.searchsorted(wanted, graph.type_start[1:-1]))
    page_counts = [math.comb(len(edges), min(slots, len(edges))) for edges in by_type]
    states = math.prod(goal + 1 for goal in goals.tolist())
    _refuse_if_large(states, sum(page_counts))

    pages = [
        page + (EMPTY,) * (slots - len(page))
        for edges in by_type
        for page in combinations(edges.tolist(), min(slots, len(edges)))
    ]
    table = _Table(
        strides=np.cumprod(goals + 1) // (goals + 1),
        pages=np.array(pages, np.int32),
        page_start=np.cumsum([0, *page_counts]),
        expected=np.zeros(states),
    )
    _fill_table(graph, table, instance.shares, goals, np.zeros_like(goals))
    return table


def _refuse_if_large(states: int, pages: int) -> None:
    if states > MOST_STATES:
        size = f"{states:,}" if states < 10**15 else f"about 10^{math.log10(states):.0f}"
        raise InputError(
            f"optimal-online needs {size} states, the product of each goal plus 1; "
            f"the limit is {MOST_STATES:,}."
        )
    if states * pages > MOST_CHOICES:
        raise InputError(
            f"optimal-online would weigh {pages:,} pages in each of {states:,} states; "
            f"the limit on their product is {MOST_CHOICES:,}."
        )


@kernel
def _fill_table(graph: Graph, table: _Table, shares: Floats, goals: Ints, left: Ints) -> None:
    for state in range(1, len(table.expected)):
        contract = 0  # `left` counts up like an odometer
        while left[contract] == goals[contract]:
            left[contract] = 0
            contract += 1
        left[contract] += 1

        visits, wanted = 1.0, 0.0
        for user_type in range(len(shares)):
            _, after = _best_page(graph, table, left, state, user_type)
            if after != state:
                visits += shares[user_type] * table.expected[after]
                wanted += shares[user_type]
        table.expected[state] = visits / wanted


@kernel
def _look_up_pages(
    graph: Graph, ledger: Ledger, table: _Table, state: int, visits: Visits, pages: Indexes
) -> int:
    for visit in range(len(pages)):
        page, state = _best_page(graph, table, ledger.left, state, visits.types[visit])
        for slot in range(pages.shape[1]):
            edge = table.pages[page, slot]
            if edge != EMPTY and ledger.left[graph.contract_of[edge]] > 0:
                deliver(graph, ledger, edge, 1)
                pages[visit, slot] = edge
        if state == 0:
            return visit + 1
    return len(pages)


@inlined
def _best_page(
    graph: Graph, table: _Table, left: Ints, state: int, user_type: int
) -> tuple[int, int]:
    """The page and the state after it. One more ad never hurts, so only the fullest compete."""
    best, best_after, most = table.page_start[user_type], state, 0
    for page in range(table.page_start[user_type], table.page_start[user_type + 1]):
        after, ads = state, 0
        for slot in range(table.pages.shape[1]):
            edge = table.pages[page, slot]
            if edge != EMPTY and left[graph.contract_of[edge]] > 0:
                after, ads = after - table.strides[graph.contract_of[edge]], ads + 1
        if ads > most or (ads == most and table.expected[after] < table.expected[best_after]):
            best, best_after, most = page, after, ads
    return int(best), best_after
