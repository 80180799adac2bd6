"""The first half of a phase of Dinic's algorithm: how far each node is from a cell with room.

The search runs backwards from the room, a whole set of cells at a time, so that its cost
grows with the contract-days and not with the cells.
"""

from typing import NamedTuple

import numpy as np

from gdplanner.engine.arrays import Bits, Floats, Indexes
from gdplanner.engine.compiled import inlined
from gdplanner.engine.flow import bits
from gdplanner.engine.flow.bits import NONE
from gdplanner.engine.flow.network import Network

OUTSIDE = -2  # the distance of a node that is not being solved for
BLOCKED = -1  # the distance of a node that reaches no room

STEP = np.dtype(
    [
        ("node", np.int64),
        ("share", np.int64),  # the share that the node is asked to give up, if any
        ("offered", np.float64),
        ("left", np.float64),
        ("placed", np.float64),
    ]
)


class Search(NamedTuple):
    """The working memory of one solve."""

    rise: Floats  # by cell: the impressions added in this solve
    limit: Floats  # by cell: the most that may be added
    distance: Indexes  # by node
    layers: Bits  # cells of one day at one distance. Row d is the cells of day d that have room
    layer_of: Indexes  # by contract-day: the row that leads nearer to room
    cursor: Indexes  # by node: the segment or flight day where its next edge is looked for
    seen: Bits  # by day: the cells that have room or can be made to
    day_layer: Indexes  # by day: its newest row
    layer_day: Indexes  # by row
    queue: Indexes
    path: np.ndarray  # of STEP


def new_search(net: Network) -> Search:
    days, words = len(net.day_start) - 1, net.match.shape[1]
    nodes, rows = len(net.excess), days + len(net.flow)
    return Search(
        rise=np.zeros(len(net.supply)),
        limit=np.zeros(len(net.supply)),
        distance=np.full(nodes, OUTSIDE, np.int32),
        layers=np.zeros((rows, words), np.uint64),
        layer_of=np.zeros(nodes, np.int32),
        cursor=np.zeros(nodes, np.int32),
        seen=np.zeros((days, words), np.uint64),
        day_layer=np.zeros(days, np.int32),
        layer_day=np.arange(rows, dtype=np.int32),
        queue=np.zeros(nodes, np.int32),
        path=np.zeros(nodes + 1, STEP),
    )


@inlined
def contract_node(net: Network, node: int) -> int:
    return len(net.flow) + int(net.contract_of[node])


@inlined
def measure_distances(
    net: Network, search: Search, nodes: Indexes, first_day: int, end_day: int
) -> None:
    for node in nodes:
        search.distance[node] = BLOCKED
    for day in range(first_day, end_day):
        search.day_layer[day] = NONE
        for word in range(search.seen.shape[1]):
            search.seen[day, word] = search.layers[day, word]

    first_row, end_row, next_row = first_day, end_day, len(search.seen)
    nearer = start = end = 0  # queue[nearer:start] is one step nearer than queue[start:end]
    distance = 0
    while first_row < end_row or nearer < start:
        for row in range(first_row, end_row):
            end = _reach_by_cells(net, search, row, distance, end)
        for position in range(nearer, start):
            end = _reach_by_flights(net, search, search.queue[position], distance, end)
        first_row = next_row
        for position in range(start, end):
            if search.queue[position] < len(net.flow):
                next_row = _add_held_cells(net, search, search.queue[position], first_row, next_row)
        end_row, nearer, start = next_row, start, end
        distance += 1


@inlined
def _label(search: Search, node: int, distance: int, row: int, end: int) -> int:
    search.distance[node] = distance
    search.layer_of[node] = row
    search.cursor[node] = 0
    search.queue[end] = node
    return end + 1


@inlined
def _reach_by_cells(net: Network, search: Search, row: int, distance: int, end: int) -> int:
    """Label the contract-days that target a cell of one layer."""
    day = search.layer_day[row]
    for node in range(net.day_start[day], net.day_start[day + 1]):
        if search.distance[node] == BLOCKED and bits.overlap(
            net.match, net.contract_of[node], search.layers, row
        ):
            end = _label(search, node, distance, row, end)
    return end


@inlined
def _reach_by_flights(net: Network, search: Search, node: int, distance: int, end: int) -> int:
    """Label the contract of a day that is under its cap, or the days that a contract uses."""
    if node < len(net.flow):
        parent = contract_node(net, node)
        if search.distance[parent] == BLOCKED and net.flow[node] < net.cap[net.contract_of[node]]:
            end = _label(search, parent, distance, NONE, end)
        return end
    contract = node - len(net.flow)
    for position in range(net.flight_start[contract], net.flight_start[contract + 1]):
        child = net.flights[position]
        if search.distance[child] == BLOCKED and net.flow[child] > 0:
            end = _label(search, child, distance, NONE, end)
    return end


@inlined
def _add_held_cells(net: Network, search: Search, node: int, first_row: int, next_row: int) -> int:
    """Put the cells that a node could give up into its day's next layer."""
    day = net.day_of[node]
    if not bits.exceeds(net.holds, node, search.seen, day):
        return next_row
    if search.day_layer[day] < first_row:
        search.day_layer[day], search.layer_day[next_row] = next_row, day
        bits.clear(search.layers, next_row)
        next_row += 1
    row = search.day_layer[day]
    for word in range(search.seen.shape[1]):
        new = net.holds[node, word] & ~search.seen[day, word]
        search.layers[row, word] |= new
        search.seen[day, word] |= new
    return next_row
