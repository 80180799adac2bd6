"""The stored flow: for each cell, a linked list of who holds how much of it."""

from gdplanner.engine.compiled import inlined
from gdplanner.engine.flow import bits
from gdplanner.engine.flow.bits import NONE
from gdplanner.engine.flow.network import FREE, USED, Network, PoolFullError


@inlined
def cell_of(net: Network, node: int, segment: int) -> int:
    return int(net.day_of[node]) * net.segments + segment


@inlined
def find(net: Network, node: int, segment: int) -> int:
    """The share of a node that is known to have one."""
    share = net.first_share[cell_of(net, node, segment)]
    while net.shares[share]["holder"] != node:
        share = net.shares[share]["next"]
    return int(share)


@inlined
def give(net: Network, node: int, segment: int, amount: float) -> None:
    if bits.contains(net.holds, node, segment):
        net.shares[find(net, node, segment)]["amount"] += amount
        return
    share = net.pool[FREE]
    if share != NONE:
        net.pool[FREE] = net.shares[share]["next"]
    else:
        share = net.pool[USED]
        if share == len(net.shares):
            raise PoolFullError
        net.pool[USED] += 1
    cell = cell_of(net, node, segment)
    net.shares[share]["amount"] = amount
    net.shares[share]["holder"] = node
    net.shares[share]["next"] = net.first_share[cell]
    net.first_share[cell] = share
    bits.add(net.holds, node, segment)


@inlined
def take(net: Network, share: int, segment: int, amount: float) -> None:
    net.shares[share]["amount"] -= amount
    if net.shares[share]["amount"] > 0:
        return
    node = net.shares[share]["holder"]
    cell = cell_of(net, node, segment)
    before = net.first_share[cell]
    if before == share:
        net.first_share[cell] = net.shares[share]["next"]
    else:
        while net.shares[before]["next"] != share:
            before = net.shares[before]["next"]
        net.shares[before]["next"] = net.shares[share]["next"]
    net.shares[share]["next"] = net.pool[FREE]
    net.pool[FREE] = share
    bits.remove(net.holds, node, segment)
