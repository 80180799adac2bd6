"""One policy on one day's visits, and how well it did."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gdplanner.engine.arrays import Floats, Ints
from gdplanner.engine.policies.base import Policy, Visits


class Day(NamedTuple):
    delivered: Ints  # by contract
    consumed: int  # the visits until the day's goals were met, or all of them
    smooth: float  # impressions that came when a steady delivery would have had them
    representative: float  # impressions that came from where a cross-section would have had them


def serve_day(policy: Policy, parts: Iterable[Visits], visits_by_type: Ints) -> Day:
    left, clock = [policy.ledger.left.copy()], [0]
    for visits in parts:
        if policy.done:
            break
        policy.serve(visits)
        left.append(policy.ledger.left.copy())
        clock.append(policy.consumed)
    delivered = left[0] - left[-1]

    steady = np.outer(np.diff(clock) / max(1, policy.consumed), delivered)
    smooth = np.minimum(-np.diff(left, axis=0), steady).sum()

    graph = policy.instance.graph
    offered = visits_by_type[graph.type_of]
    taken: Floats = delivered / np.maximum(1, graph.sum_by_contract(offered))
    representative = np.minimum(policy.ledger.delivered, offered * taken[graph.contract_of]).sum()
    return Day(delivered, policy.consumed, float(smooth), float(representative))
