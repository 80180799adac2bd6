"""The minimum cut that keeps least on the side of the demand that found no place.

Any minimum cut would split a block. This one leaves behind, in one step, everything that a
candidate can't reach, so a quote solves only the blocks that it changes.
"""

from gdplanner.engine.arrays import Indexes
from gdplanner.engine.compiled import inlined
from gdplanner.engine.flow import bits
from gdplanner.engine.flow.network import Network
from gdplanner.engine.flow.search import BLOCKED, CROWDED, Search, contract_node


@inlined
def mark_crowded(
    net: Network, search: Search, nodes: Indexes, first_day: int, end_day: int
) -> None:
    """After a maximum flow: mark the nodes that excess reaches, and put its cells in `seen`."""
    for day in range(first_day, end_day):
        bits.clear(search.seen, day)
    position = end = 0
    for node in nodes:
        if net.excess[node] > 0:
            end = _mark(search, node, end)
    while position < end:
        while position < end:
            end = _follow(net, search, search.queue[position], end)
            position += 1
        for node in nodes:
            is_open = node < len(net.flow) and search.distance[node] == BLOCKED
            if is_open and bits.overlap(net.holds, node, search.seen, net.day_of[node]):
                end = _mark(search, node, end)


@inlined
def _follow(net: Network, search: Search, node: int, end: int) -> int:
    """A contract-day leads to its cells and its contract; a contract, to its days under the cap."""
    if node < len(net.flow):
        bits.add_all(search.seen, net.day_of[node], net.match, net.row_of[node])
        return _mark(search, contract_node(net, node), end) if net.flow[node] > 0 else end
    contract = node - len(net.flow)
    for child in net.flights[net.flight_start[contract] : net.flight_start[contract + 1]]:
        if net.flow[child] < net.cap[contract]:
            end = _mark(search, child, end)
    return end


@inlined
def _mark(search: Search, node: int, end: int) -> int:
    if search.distance[node] != BLOCKED:
        return end
    search.distance[node], search.queue[end] = CROWDED, node
    return end + 1
