"""The shortest start of a sequence of visits that could fill every contract, with hindsight."""

import numpy as np

from gdplanner.engine.arrays import Indexes, Ints
from gdplanner.engine.policies.filling import Filling, Offer
from gdplanner.engine.policies.instance import Instance


class OfflineOptimum:
    """Is fed the visits a stretch at a time, and keeps only their counts."""

    def __init__(self, instance: Instance) -> None:
        self._filling, self._slots = Filling(instance), instance.slots
        self._counts = np.zeros(instance.graph.types, np.int64)
        self.consumed = 0
        self.done = not instance.goals.any()

    def see(self, types: Indexes) -> None:
        if self.done:
            return

        def counts_after(visits: int) -> Ints:
            return self._counts + np.bincount(types[:visits], minlength=len(self._counts))

        def offer_at(visits: int) -> Offer:
            counts = counts_after(visits)
            return Offer(counts, counts * self._slots)

        needed = self._filling.earliest(offer_at, len(types))
        self.done = needed is not None
        self.consumed += len(types) if needed is None else needed
        self._counts = counts_after(len(types))
