"""The paper's three rules. Each plans impressions by edge, once, and counts them down."""

import math

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes, Ints
from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.policies.integer_plan import integer_plan
from gdplanner.engine.policies.ranking import Ranking, RankingPolicy

_LAST = -1e300  # below any score that counting down can reach, and still above the floor


class FlowGreedy(RankingPolicy):
    """Algorithm 2: the edge with the most of its planned flow left."""

    def plan(self) -> float:
        planned = integer_plan(self.instance, self.period.traffic).planned
        self.ranking = Ranking(_own_keys(planned), planned.astype(float), np.ones(len(planned)))
        return math.inf


class FlowSmooth(RankingPolicy):
    """The edge with the largest share of its planned flow left. Edges with none come last."""

    def plan(self) -> float:
        planned = integer_plan(self.instance, self.period.traffic).planned
        score = np.where(planned > 0, 1.0, _LAST)
        self.ranking = Ranking(_own_keys(planned), score, 1 / np.maximum(1, planned))
        return math.inf


class FlowRepresentative(RankingPolicy):
    """Each goal is split over its types by their shares, and no edge gets more than that."""

    def plan(self) -> float:
        planned = representative_plan(self.instance)
        step = np.ones(len(planned))
        self.ranking = Ranking(_own_keys(planned), planned.astype(float), step, floor=0.0)
        return math.inf


def representative_plan(instance: Instance) -> Ints:
    """By edge: W_i × p_j / reach_i, with the largest remainders rounded up to make W_i."""
    graph, goals = instance.graph, instance.goals
    per_share = np.divide(goals, instance.reach, out=np.zeros(len(goals)), where=goals > 0)
    exact: Floats = per_share[graph.contract_of] * instance.shares[graph.type_of]
    planned = exact.astype(np.int64)
    missing = goals - graph.sum_by_contract(planned)
    order = np.lexsort((planned - exact, graph.contract_of))
    contract = graph.contract_of[order]
    planned[order] += np.arange(len(order)) - graph.contract_start[contract] < missing[contract]
    return planned


def _own_keys(by_edge: Ints) -> Indexes:
    return np.arange(len(by_edge), dtype=np.int32)
