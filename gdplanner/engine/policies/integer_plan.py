"""The offline part of Algorithm 1: the least whole Ẑ at which rounded-up supplies fill the goals.

Type j offers ⌈Ẑ p_j⌉ to any one contract, and ⌈Ẑ K p_j⌉ in all with K slots.
`engine.reference` has the same algorithm as the paper prints it, and tests compare the two.
"""

import math
from dataclasses import dataclass

import numpy as np

from gdplanner.engine.arrays import Floats, Ints
from gdplanner.engine.policies.filling import Filling, Offer
from gdplanner.engine.policies.instance import Instance

_JUST_UNDER_ONE = 1 - 4e-15  # so that 30 × 0.1 does not round up to 4
_MOST_TRAFFIC = 2**62


@dataclass(frozen=True, eq=False)
class IntegerPlan:
    z_hat: int
    planned: Ints  # by edge: the paper's C
    thresholds: Ints  # by type: the visits that the plan needs. Any more can be sold


def integer_plan(instance: Instance, most_traffic: float = math.inf) -> IntegerPlan:
    """If `most_traffic` can't fill the goals, Ẑ stops there and the plan fills what it can."""
    graph, goals = instance.graph, instance.goals
    total = int(goals.sum())

    def round_up(impressions: Floats) -> Ints:
        return np.ceil(np.minimum(impressions * _JUST_UNDER_ONE, total)).astype(np.int64)

    def offer_at(traffic: int) -> Offer:
        visits = traffic * instance.shares
        return Offer(round_up(visits), round_up(visits * instance.slots))

    one_after_another = (goals[goals > 0] / instance.reach[goals > 0]).sum()
    latest = math.ceil(min(one_after_another + 1, most_traffic, _MOST_TRAFFIC))
    filling = Filling(instance)
    z_hat = filling.earliest(offer_at, latest)
    if z_hat is None:
        z_hat = latest
        filling.fills(offer_at(latest))

    planned = filling.planned
    thresholds = np.ceil(graph.sum_by_type(planned) / instance.slots).astype(np.int64)
    np.maximum.at(thresholds, graph.type_of, planned)
    return IntegerPlan(z_hat, planned, thresholds)
