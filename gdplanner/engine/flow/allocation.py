"""The stored flow as a table: who is planned where."""

from dataclasses import dataclass

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes
from gdplanner.engine.compiled import kernel
from gdplanner.engine.flow.bits import NONE
from gdplanner.engine.flow.network import USED, Network


@dataclass(frozen=True, eq=False)
class Allocation:
    """One way to reach the balanced loads, sorted by day and segment. It is not the only one."""

    contract: Indexes
    day: Indexes
    segment: Indexes
    impressions: Floats


def read_allocation(net: Network) -> Allocation:
    cells, shares = np.empty((2, net.pool[USED]), np.int32)
    count = _list_shares(net, cells, shares)
    held = net.shares[shares[:count]]
    day, segment = np.divmod(cells[:count], np.int32(max(1, net.segments)))
    return Allocation(net.contract_of[held["holder"]], day, segment, held["amount"])


@kernel
def _list_shares(net: Network, cells: Indexes, shares: Indexes) -> int:
    count = 0
    for cell in range(len(net.supply)):
        share = net.first_share[cell]
        while share != NONE:
            cells[count], shares[count] = cell, share
            count += 1
            share = net.shares[share]["next"]
    return count
