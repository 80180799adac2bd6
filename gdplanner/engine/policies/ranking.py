"""The loop of every policy that serves the highest score, and lowers that score as it serves."""

import math
from typing import NamedTuple

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes, Ints
from gdplanner.engine.compiled import inlined, kernel
from gdplanner.engine.policies.base import EMPTY, Ledger, Policy, Visits, deliver
from gdplanner.engine.policies.instance import Graph

# A batch is ranked again once a contract has had this part of its goal, so that it is shared
# out much as single visits would be.
_PORTIONS = 64


class Ranking(NamedTuple):
    key: Indexes  # by edge: its entry in `score` and `step`, which edges may have in common
    score: Floats
    step: Floats  # what one impression takes off the score
    floor: float = -math.inf  # a score must be above this to be served


class RankingPolicy(Policy):
    """`plan` sets `ranking`. Of equal scores, the contract with the lowest index wins."""

    ranking: Ranking

    def follow(self, visits: Visits, pages: Indexes) -> int:
        graph = self.instance.graph
        if self.instance.slots > 1:
            held = np.empty(self.instance.slots)
            return _serve_pages(graph, self.ledger, self.ranking, visits, pages, held)
        portions = self.instance.goals // _PORTIONS + 1
        return _serve_batches(graph, self.ledger, self.ranking, visits, pages, portions)


@kernel
def _serve_batches(
    graph: Graph, ledger: Ledger, ranking: Ranking, visits: Visits, pages: Indexes, portions: Ints
) -> int:
    for visit in range(len(pages)):
        waiting = visits.sizes[visit]
        while waiting:
            edge = _best_edge(graph, ledger, ranking, visits.types[visit])
            if edge == EMPTY:
                break
            key, contract, impressions = ranking.key[edge], graph.contract_of[edge], 1
            if waiting > 1:
                most = min(waiting, ledger.left[contract], portions[contract])
                impressions = _until_zero(ranking, key, most)
            deliver(graph, ledger, edge, impressions)
            ranking.score[key] -= impressions * ranking.step[key]
            pages[visit, 0] = edge
            waiting -= impressions
        if ledger.total_left[0] == 0:
            return visit + 1
    return len(pages)


@kernel
def _serve_pages(
    graph: Graph, ledger: Ledger, ranking: Ranking, visits: Visits, pages: Indexes, held: Floats
) -> int:
    """A score is held out of the ranking until its page is complete, so no ad shows twice."""
    for visit in range(len(pages)):
        filled = 0
        while filled < len(held):
            edge = _best_edge(graph, ledger, ranking, visits.types[visit])
            if edge == EMPTY:
                break
            deliver(graph, ledger, edge, 1)
            key = ranking.key[edge]
            held[filled], ranking.score[key] = ranking.score[key] - ranking.step[key], -np.inf
            pages[visit, filled] = edge
            filled += 1
        for slot in range(filled):
            ranking.score[ranking.key[pages[visit, slot]]] = held[slot]
        if ledger.total_left[0] == 0:
            return visit + 1
    return len(pages)


@inlined
def _best_edge(graph: Graph, ledger: Ledger, ranking: Ranking, user_type: int) -> int:
    """A full contract is struck off when it comes top, which keeps that test out of the scan."""
    while True:
        best, highest = EMPTY, ranking.floor
        for edge in range(graph.type_start[user_type], graph.type_start[user_type + 1]):
            score = ranking.score[ranking.key[edge]]
            if score > highest:
                best, highest = edge, score
        if best == EMPTY or ledger.left[graph.contract_of[best]] > 0:
            return best
        ranking.score[ranking.key[best]] = -np.inf


@inlined
def _until_zero(ranking: Ranking, key: int, most: int) -> int:
    """Zero is where a planned flow is used up, so a batch must not carry a score across it."""
    score, step = ranking.score[key], ranking.step[key]
    return math.ceil(score / step) if 0 < score < most * step else most
