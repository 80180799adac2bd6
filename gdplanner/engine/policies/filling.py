"""The least traffic that can fill a set of goals. Z_flow, Ẑ and the offline optimum all ask that.

With K slots, n_j visits of each type j can fill the goals if and only if, for each set S,

    W(S) ≤ Σ_j n_j × min(K, the contracts of S that target j)

A flow that falls short names a set that breaks this. Traffic is raised until that set passes,
and the flow goes on from where it was, so a few flows do the work of a whole bisection.
"""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gdplanner.engine.arrays import Flags, Ints
from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.policies.whole_flow import FIRST_NODE, SINK, SOURCE, WholeFlow

_EXACT_IN_A_FLOAT = 2**52


class Offer(NamedTuple):
    """The impressions that each type has for any one contract, and for all of them together."""

    each: Ints
    together: Ints


class Filling:
    """The network  source → contract → type → sink,  and the set that last held it back."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        graph = instance.graph
        self._contracts = contracts = FIRST_NODE + np.arange(graph.contracts)
        types = FIRST_NODE + graph.contracts + np.arange(graph.types)
        tails = np.full_like(contracts, SOURCE), contracts[graph.contract_of], types
        heads = contracts, types[graph.type_of], np.full_like(types, SINK)
        nodes = FIRST_NODE + graph.contracts + graph.types
        self._network = WholeFlow(np.concatenate(tails), np.concatenate(heads), nodes)
        self._start(instance.goals)

    @property
    def planned(self) -> Ints:
        """By edge."""
        return self._network.flow[len(self._goals) :][: len(self._instance.graph.type_of)].copy()

    def fills(self, offer: Offer) -> bool:
        """Fill as much as can be filled. No offer may be smaller than the one before."""
        by_edge = offer.each[self._instance.graph.type_of]
        self._network.maximise(np.concatenate([self._goals, by_edge, offer.together]))
        self._blame(self._network.source_side[self._contracts])
        return not self._wanted

    def earliest(self, offer_at: Callable[[int], Offer], latest: int) -> int | None:
        """The least traffic, up to `latest`, whose offer fills the goals."""

        def passes(traffic: int) -> bool:
            each, together = offer_at(traffic)
            return bool(np.minimum(together, self._rivals * each).sum() >= self._wanted)

        traffic = 0
        while passes(latest):
            traffic = bisect_left(range(latest), True, traffic, key=passes)
            if self.fills(offer_at(traffic)):
                return traffic
        return None

    def z_flow(self, goals: Ints) -> float:
        """Start afresh, and find the least traffic that fills `goals` at exactly the shares."""
        shares, slots, total = self._instance.shares, self._instance.slots, int(goals.sum())
        # In units this small, rounding a capacity up changes nothing that a float can show.
        scale = max(1, _EXACT_IN_A_FLOAT // max(1, total))
        self._start(goals * scale)
        traffic = 0.0
        while self._wanted:
            needed = self._wanted / scale / float(shares @ np.minimum(slots, self._rivals))
            if needed <= traffic:  # what is left over is round-off
                break
            traffic = needed
            each = np.ceil(np.minimum(traffic * shares, total) * scale).astype(np.int64)
            self.fills(Offer(each, each * slots))
        return traffic

    def _start(self, goals: Ints) -> None:
        self._goals = goals
        self._network.clear()
        self._blame(goals > 0)

    def _blame(self, short: Flags) -> None:
        graph = self._instance.graph
        self._wanted = int(self._goals[short].sum())
        self._rivals = np.bincount(graph.type_of[short[graph.contract_of]], minlength=graph.types)


def z_flow(instance: Instance) -> float:
    return Filling(instance).z_flow(instance.goals)
