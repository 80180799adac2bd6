"""The steps of balance.py on a graph that is spelt out.

Sets of bits pay when a line targets hundreds of segments. When each targets a handful, as with
postcodes, nearly every word of them is empty, and lists of edges are quicker.
"""

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes
from gdplanner.engine.compiled import inlined, kernel
from gdplanner.engine.flow.graph import Graph, count_edges, spell_out, write_back
from gdplanner.engine.flow.level import NEGLIGIBLE, Bounds, at_rest, find_level, load_at
from gdplanner.engine.flow.network import Network
from gdplanner.engine.flow.preflow import APART, UNMET, settle, spread


def is_thin(net: Network) -> bool:
    """Whether the graph would take no more memory than about what the sets of bits do."""
    return 3 * (count_edges(net) + len(net.supply)) < net.holds.size


def balance_thin(net: Network, bounds: Bounds, rise: Floats) -> None:
    def by_segment(table: Floats) -> Floats:
        return table.reshape(-1, net.segments).T.flatten()

    graph, turned = spell_out(net), net._replace(supply=by_segment(net.supply))
    turned, rise = turned._replace(load=by_segment(net.load)), by_segment(rise)
    graph.vertices["height"] = APART
    has_edges = graph.vertices["first"] < graph.vertices["end"]
    turned.load[~has_edges[: len(rise)]] = 0  # its last contract may just have left
    members = np.flatnonzero(has_edges).astype(np.int32)
    blocks = np.empty((len(members) + 2, 2), np.int64)
    start, end = _balance(turned, graph, bounds, rise, members, np.empty_like(members), blocks)
    net.load[:] = turned.load.reshape(net.segments, -1).T.flatten()
    write_back(net, graph, members[start:end])


@kernel
def _balance(
    net: Network,
    graph: Graph,
    bounds: Bounds,
    rise: Floats,
    vertices: Indexes,
    spare: Indexes,
    blocks: np.ndarray,
) -> tuple[int, int]:
    """A block is a run of `vertices`, cells first. Returns the run that the change has reached."""
    _aim_at(net, graph, bounds, rise, vertices[: _count_cells(net, vertices)], at_rest(bounds))
    low = _split(net, graph, bounds, vertices, spare)
    moved = (0, low) if bounds.falling else (low, len(vertices))
    blocks[0, 0], blocks[0, 1] = moved
    waiting = 1
    while waiting:
        waiting -= 1
        start, end = blocks[waiting, 0], blocks[waiting, 1]
        members = vertices[start:end]
        cells = members[: _count_cells(net, members)]
        if not len(cells):
            continue
        unplaced, unneeded = _sum_excess(graph, members)
        demand, size = unplaced - unneeded, unplaced + unneeded
        level, thinnest = find_level(net, bounds, rise, cells, demand, size)
        _aim_at(net, graph, bounds, rise, cells, level)
        settle(graph, members, spare)
        count, low, unplaced = len(cells), 0, _sum_excess(graph, members)[0]
        if level != at_rest(bounds) and unplaced > NEGLIGIBLE * level * thinnest:
            low = _split(net, graph, bounds, members, spare)
        if 0 < _count_cells(net, members[:low]) < count:
            blocks[waiting, 1] = blocks[waiting + 1, 0] = start + low
            blocks[waiting + 1, 1] = end
            waiting += 2
            continue
        for index in members:  # what is left over is round-off
            graph.vertices[index]["height"] = APART
            if index < len(net.supply):
                net.load[index] = load_at(net, bounds, index, level)
    return moved


@inlined
def _count_cells(net: Network, members: Indexes) -> int:
    count = len(members)
    while count and members[count - 1] >= len(net.supply):
        count -= 1
    return count


@inlined
def _sum_excess(graph: Graph, members: Indexes) -> tuple[float, float]:
    unplaced = unneeded = 0.0
    for index in members:
        unplaced += max(0.0, graph.vertices[index]["excess"])
        unneeded += max(0.0, -graph.vertices[index]["excess"])
    return unplaced, unneeded


@inlined
def _aim_at(
    net: Network, graph: Graph, bounds: Bounds, rise: Floats, cells: Indexes, level: float
) -> None:
    """What a cell has beyond the level becomes its excess, and what it lacks is room."""
    for cell in cells:
        wanted = (load_at(net, bounds, cell, level) - net.load[cell]) * net.supply[cell]
        graph.vertices[cell]["excess"] += rise[cell] - wanted
        rise[cell] = wanted


@inlined
def _split(net: Network, graph: Graph, bounds: Bounds, members: Indexes, spare: Indexes) -> int:
    """Move the lower side of the cut to the front, keeping the order, and count it. See cut.py."""
    spread(graph, members, not bounds.falling)
    low = high = 0
    for index in members:
        if (graph.vertices[index]["height"] == UNMET) != bounds.falling:
            members[low] = index
            low += 1
        else:
            spare[high] = index
            high += 1
    for position in range(high):
        members[low + position] = spare[position]
    if len(bounds.fixed):
        for cell in members[: _count_cells(net, members[:low])]:
            _raise_floor(net, graph, bounds, cell)
    for index in members:
        graph.vertices[index]["height"] = APART
    return low


@inlined
def _raise_floor(net: Network, graph: Graph, bounds: Bounds, cell: int) -> None:
    """By what capped lines on the higher side hold in a cell on the lower."""
    for back in range(graph.vertices[cell]["first"], graph.vertices[cell]["end"]):
        holder = graph.arcs[back]["head"]
        height = graph.vertices[holder]["height"]
        is_higher = height != APART and (height == UNMET) == bounds.falling
        if is_higher and graph.arcs[back]["spare"] > 0:
            contract = net.contract_of[net.flights[holder - len(net.supply)]]
            segment = cell // (len(net.day_start) - 1)
            bounds.fixed[cell] += net.reach[contract, net.class_of[segment]]
