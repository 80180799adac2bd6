"""Balanced loads: the highest as low as it can be, then the next highest, and so on.

They minimise Σ supply × load², and are found by splitting (Fujishige's decomposition):

1. Pour a block's demand over its cells as if targeting did not matter. That gives a level.
2. Solve a maximum flow that raises no cell above the level.
3. If all demand is placed, the block is done. If not, the minimum cut parts the cells that
   must end higher from those that can end lower, and each side is a new block.

Adding demand never lowers a load, and removing it never raises one. So the loads that a network
already has are floors or ceilings, and the same steps solve a new book or update a solved one.

A capped line on the higher side may have filled its limit in a cell on the lower side. That share
stays as it is, and raises the cell's floor.
"""

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes
from gdplanner.engine.compiled import inlined, kernel
from gdplanner.engine.flow import bits, shares
from gdplanner.engine.flow.augment import place_excess
from gdplanner.engine.flow.bits import NONE
from gdplanner.engine.flow.cut import mark_crowded
from gdplanner.engine.flow.level import CELL, RUN, Bounds, at_rest, find_level, index_of, load_at
from gdplanner.engine.flow.network import Network
from gdplanner.engine.flow.search import CROWDED, OUTSIDE, UNKNOWN, Search, new_search

_NEGLIGIBLE = 1e-9  # of a level


def balance(net: Network, nodes: Indexes) -> None:
    """Place the waiting demand of `nodes`, and raise `net.load` to the balanced loads."""
    _run(net, new_search(net), nodes, falling=False)


def relax(net: Network, nodes: Indexes, freed: Floats) -> None:
    """Lower `net.load` to the balanced loads, after others have left `freed` of each cell."""
    _run(net, new_search(net)._replace(rise=-freed), nodes, falling=True)


def _run(net: Network, search: Search, nodes: Indexes, *, falling: bool) -> None:
    cells, has_caps = np.empty(len(net.supply), CELL), len(net.match) > len(net.goal)
    bounds = Bounds(falling, np.zeros(len(cells) * has_caps), np.empty(len(cells), RUN))
    blocks = np.empty((len(nodes) + len(cells) + 2, 4), np.int64)
    _balance(net, search, bounds, nodes.copy(), cells, np.empty_like(cells), blocks)
    net.excess[:] = 0  # what is left is round-off


@kernel
def _balance(
    net: Network,
    search: Search,
    bounds: Bounds,
    all_nodes: Indexes,
    all_cells: np.ndarray,
    spare_cells: np.ndarray,
    blocks: np.ndarray,
) -> None:
    """A block is a run of `all_nodes` and a run of `all_cells`; `blocks` is a stack of them."""
    waiting = _stack(blocks, 0, 0, len(all_nodes), 0, _list_cells(net, all_cells))
    is_first = True  # the first step moves no load. It only cuts off what the change can't reach
    while waiting:
        waiting -= 1
        node_start, node_end, cell_start, cell_end = blocks[waiting]
        nodes, cells = all_nodes[node_start:node_end], all_cells[cell_start:cell_end]
        level, thinnest = at_rest(bounds), 0.0
        if not is_first:
            unplaced, unneeded = _sum_excess(net, nodes)
            demand, moved = unplaced - unneeded, unplaced + unneeded
            level, thinnest = find_level(net, bounds, search.rise, cells, demand, moved)
        first_day, end_day = _span(net, nodes, cells)
        if bounds.falling or not is_first:
            _set_limits(net, search, bounds, nodes, cells, level)
            place_excess(net, search, nodes, first_day, end_day)

        low_cells, is_at_rest = 0, level == at_rest(bounds)
        is_stuck = not is_at_rest and _sum_excess(net, nodes)[0] > _NEGLIGIBLE * level * thinnest
        if is_first or is_stuck:
            mark_crowded(net, search, nodes, first_day, end_day, bounds.falling)
            low_cells = _split_cells(search, cells, spare_cells)
            if len(bounds.fixed):
                _raise_floors(net, search, bounds, nodes, cells[:low_cells], first_day, end_day)
        low_nodes = _split_nodes(search, nodes)
        for day in range(first_day, end_day):
            bits.clear(search.layers, day)
        if is_first or 0 < low_cells < len(cells):
            node_cut, cell_cut = node_start + low_nodes, cell_start + low_cells
            waiting = _stack(blocks, waiting, node_start, node_cut, cell_start, cell_cut)
            waiting = _stack(blocks, waiting, node_cut, node_end, cell_cut, cell_end)
        else:  # what is left over is round-off
            for cell in cells:
                net.load[index_of(net, cell)] = load_at(net, bounds, index_of(net, cell), level)
        is_first = False


@inlined
def _stack(blocks: np.ndarray, top: int, node: int, node_end: int, cell: int, cell_end: int) -> int:
    if cell == cell_end:
        return top
    blocks[top, 0], blocks[top, 1], blocks[top, 2], blocks[top, 3] = node, node_end, cell, cell_end
    return top + 1


@inlined
def _list_cells(net: Network, cells: np.ndarray) -> int:
    count = 0
    for day in range(len(net.day_start) - 1):
        for segment in range(net.segments):
            if net.supply[day * net.segments + segment] > 0:
                cells[count]["day"], cells[count]["segment"] = day, segment
                count += 1
    return count


@inlined
def _span(net: Network, nodes: Indexes, cells: np.ndarray) -> tuple[int, int]:
    """A block's days. It may have nodes on a day on which it has no cell."""
    first, last = int(cells[0]["day"]), int(cells[len(cells) - 1]["day"])
    for node in nodes:
        if node < len(net.flow):
            first, last = min(first, net.day_of[node]), max(last, net.day_of[node])
    return first, last + 1


@inlined
def _sum_excess(net: Network, nodes: Indexes) -> tuple[float, float]:
    """The demand that has no place, and what is held that no demand needs."""
    unplaced = unneeded = 0.0
    for node in nodes:
        unplaced += max(0.0, net.excess[node])
        unneeded += max(0.0, -net.excess[node])
    return unplaced, unneeded


@inlined
def _set_limits(
    net: Network, search: Search, bounds: Bounds, nodes: Indexes, cells: np.ndarray, level: float
) -> None:
    """Bring each cell to the level, by changing the shares that it already has.

    Their holders then have too much or too little, and the flow runs between them. They are far
    fewer than the cells.
    """
    for node in nodes:
        search.distance[node] = UNKNOWN
    for cell in cells:
        index, segment = index_of(net, cell), cell["segment"]
        limit = (load_at(net, bounds, index, level) - net.load[index]) * net.supply[index]
        room = limit - search.rise[index]
        if room == 0:
            continue
        share = net.first_share[index]
        while room != 0 and share != NONE:
            holder, following = net.shares[share]["holder"], net.shares[share]["next"]
            if search.distance[holder] != OUTSIDE:
                change = shares.resize(net, share, segment, room)
                net.excess[holder] -= change
                room -= change
            share = following
        search.rise[index] = limit - max(0.0, room)
        if search.rise[index] < limit:
            search.limit[index] = limit
            bits.add(search.layers, cell["day"], segment)


@inlined
def _raise_floors(
    net: Network,
    search: Search,
    bounds: Bounds,
    nodes: Indexes,
    low: np.ndarray,
    first_day: int,
    end_day: int,
) -> None:
    """Count what the higher side holds in the cells below the cut as part of their floors."""
    for day in range(first_day, end_day):
        bits.clear(search.layers, day)
    for node in nodes:
        if node < len(net.flow) and search.distance[node] == CROWDED:
            bits.add_all(search.layers, net.day_of[node], net.holds, node)
    for cell in low:
        if bits.contains(search.layers, cell["day"], cell["segment"]):
            index = index_of(net, cell)
            share = net.first_share[index]
            while share != NONE:
                holder = net.shares[share]["holder"]
                if search.distance[holder] == CROWDED:
                    bounds.fixed[index] += net.reach[
                        net.contract_of[holder], net.class_of[cell["segment"]]
                    ]
                share = net.shares[share]["next"]


@inlined
def _split_cells(search: Search, cells: np.ndarray, spare: np.ndarray) -> int:
    """Move the cells below the cut to the front, keeping their order, and count them."""
    low = high = 0
    for position in range(len(cells)):
        if not bits.contains(search.seen, cells[position]["day"], cells[position]["segment"]):
            cells[low] = cells[position]
            low += 1
        else:
            spare[high] = cells[position]
            high += 1
    for position in range(high):
        cells[low + position] = spare[position]
    return low


@inlined
def _split_nodes(search: Search, nodes: Indexes) -> int:
    """The same for nodes, which also leave the search."""
    low = high = 0
    for node in nodes:
        if search.distance[node] != CROWDED:
            nodes[low] = node
            low += 1
        else:
            search.queue[high] = node
            high += 1
        search.distance[node] = OUTSIDE
    for position in range(high):
        nodes[low + position] = search.queue[position]
    return low
