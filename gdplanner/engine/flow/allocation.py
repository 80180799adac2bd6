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
    contract, day, segment = np.empty((3, net.pool[USED]), np.int32)
    impressions = np.empty(net.pool[USED])
    count = _list_shares(net, contract, day, segment, impressions)
    return Allocation(contract[:count], day[:count], segment[:count], impressions[:count])


@kernel
def _list_shares(
    net: Network, contract: Indexes, day: Indexes, segment: Indexes, impressions: Floats
) -> int:
    count = 0
    for cell in range(len(net.supply)):
        share = net.first_share[cell]
        while share != NONE:
            held = net.shares[share]
            contract[count] = net.contract_of[held["holder"]]
            day[count] = net.day_of[held["holder"]]
            segment[count], impressions[count] = cell - day[count] * net.segments, held["amount"]
            count += 1
            share = held["next"]
    return count
