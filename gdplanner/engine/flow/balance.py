"""Balanced loads: the highest as low as it can be, then the next highest, and so on.

They minimise Σ supply × load², and are found by splitting (Fujishige's decomposition):

1. Pour a block's demand over its cells as if targeting did not matter. That gives a level.
2. Solve a maximum flow that raises no cell above the level.
3. If all demand is placed, the block is done. If not, the minimum cut parts the cells that
   must end higher from those that can end lower, and each side is a new block.

Adding demand never lowers a load, so the loads that a network already has are floors. The same
steps therefore solve a new book, and add a candidate to a solved one.

A capped line on the higher side may have filled its limit in a cell on the lower side. That share
stays as it is, and raises the cell's floor.
"""

import numpy as np

from gdplanner.engine.arrays import Indexes
from gdplanner.engine.compiled import inlined, kernel
from gdplanner.engine.flow import bits, shares
from gdplanner.engine.flow.augment import place_excess
from gdplanner.engine.flow.bits import NONE
from gdplanner.engine.flow.cut import mark_crowded
from gdplanner.engine.flow.network import Network
from gdplanner.engine.flow.search import CROWDED, OUTSIDE, UNKNOWN, Search, new_search

CELL = np.dtype([("day", np.int32), ("segment", np.int32)])
_NEGLIGIBLE = 1e-9  # of a level


def balance(net: Network, nodes: Indexes) -> None:
    """Place the waiting demand of `nodes`, and raise `net.load` to the balanced loads."""
    cells = np.empty(len(net.supply), CELL)
    blocks = np.empty((len(nodes) + 2, 4), np.int64)
    _balance(net, new_search(net), nodes.copy(), cells, np.empty_like(cells), blocks)


@kernel
def _balance(
    net: Network,
    search: Search,
    all_nodes: Indexes,
    all_cells: np.ndarray,
    spare_cells: np.ndarray,
    blocks: np.ndarray,
) -> None:
    """A block is a run of `all_nodes` and a run of `all_cells`; `blocks` is a stack of them."""
    waiting = _stack(blocks, 0, 0, len(all_nodes), 0, _list_cells(net, all_cells))
    while waiting:
        waiting -= 1
        node_start, node_end, cell_start, cell_end = blocks[waiting]
        nodes, cells = all_nodes[node_start:node_end], all_cells[cell_start:cell_end]
        level, thinnest = _find_level(net, search, nodes, cells)
        if level == 0:
            continue
        first_day, end_day = _span(net, nodes, cells)
        _set_limits(net, search, nodes, cells, level)
        place_excess(net, search, nodes, first_day, end_day)

        low_cells = 0
        if _sum_excess(net, nodes) > _NEGLIGIBLE * level * thinnest:
            mark_crowded(net, search, nodes, first_day, end_day)
            low_cells = _split_cells(search, cells, spare_cells)
            if len(net.match) > len(net.goal):
                _raise_floors(net, search, nodes, cells[:low_cells], first_day, end_day)
        low_nodes = _split_nodes(search, nodes)
        for day in range(first_day, end_day):
            bits.clear(search.layers, day)
        if 0 < low_cells < len(cells):
            node_cut, cell_cut = node_start + low_nodes, cell_start + low_cells
            waiting = _stack(blocks, waiting, node_start, node_cut, cell_start, cell_cut)
            waiting = _stack(blocks, waiting, node_cut, node_end, cell_cut, cell_end)
        else:  # what is left over is round-off
            for cell in cells:
                net.load[_index(net, cell)] = max(net.load[_index(net, cell)], level)


@inlined
def _index(net: Network, cell: np.void) -> int:
    return int(cell["day"]) * net.segments + int(cell["segment"])


@inlined
def _stack(blocks: np.ndarray, top: int, node: int, node_end: int, cell: int, cell_end: int) -> int:
    if node == node_end or cell == cell_end:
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
    """A block's days. A capped line may hold shares on a day on which its block has no cell."""
    first, last = int(cells[0]["day"]), int(cells[len(cells) - 1]["day"])
    for node in nodes:
        if node < len(net.flow) and net.flow[node] > 0:
            first, last = min(first, net.day_of[node]), max(last, net.day_of[node])
    return first, last + 1


@inlined
def _sum_excess(net: Network, nodes: Indexes) -> float:
    total = 0.0
    for node in nodes:
        total += net.excess[node]
    return total


@inlined
def _find_level(
    net: Network, search: Search, nodes: Indexes, cells: np.ndarray
) -> tuple[float, float]:
    """Solve Σ supply × max(0, level − floor) = new demand. Also return the smallest supply."""
    demand, thinnest = _sum_excess(net, nodes), np.inf
    for cell in cells:
        demand += search.rise[_index(net, cell)]
        thinnest = min(thinnest, net.supply[_index(net, cell)])
    if demand <= 0:
        return 0.0, thinnest
    level = np.inf
    while True:  # Newton's method: each pass leaves out the cells that are above the level
        supply = planned = highest = 0.0
        for cell in cells:
            index = _index(net, cell)
            if net.load[index] <= level:
                supply += net.supply[index]
                planned += net.supply[index] * net.load[index]
                highest = max(highest, net.load[index])
        if supply == 0:  # round-off took the level under every floor
            return level, thinnest
        level = min(level, (planned + demand) / supply)
        if highest <= level:
            return level, thinnest


@inlined
def _set_limits(
    net: Network, search: Search, nodes: Indexes, cells: np.ndarray, level: float
) -> None:
    """Let each cell rise to the level, and hand back to its holders what it has above that."""
    for node in nodes:
        search.distance[node] = UNKNOWN
    for cell in cells:
        index = _index(net, cell)
        limit = search.limit[index] = max(0.0, level - net.load[index]) * net.supply[index]
        over = search.rise[index] - limit
        if over < 0:
            bits.add(search.layers, cell["day"], cell["segment"])
            continue
        search.rise[index] = limit
        share = net.first_share[index] if over > 0 else NONE
        while over > 0 and share != NONE:
            holder, following = net.shares[share]["holder"], net.shares[share]["next"]
            if search.distance[holder] != OUTSIDE:
                amount = min(over, net.shares[share]["amount"])
                net.excess[holder] += amount
                shares.take(net, share, cell["segment"], amount)
                over -= amount
            share = following


@inlined
def _raise_floors(
    net: Network, search: Search, nodes: Indexes, low: np.ndarray, first_day: int, end_day: int
) -> None:
    """Count what the higher side holds in the cells below the cut as part of their floors."""
    for day in range(first_day, end_day):
        bits.clear(search.layers, day)
    for node in nodes:
        if node < len(net.flow) and search.distance[node] == CROWDED:
            bits.add_all(search.layers, net.day_of[node], net.holds, node)
    for cell in low:
        if bits.contains(search.layers, cell["day"], cell["segment"]):
            index, fixed = _index(net, cell), 0.0
            share = net.first_share[index]
            while share != NONE:
                if search.distance[net.shares[share]["holder"]] in (CROWDED, OUTSIDE):
                    fixed += net.shares[share]["amount"]
                share = net.shares[share]["next"]
            above = fixed - net.load[index] * net.supply[index]
            if above > 0:
                net.load[index] = fixed / net.supply[index]
                search.rise[index] = max(0.0, search.rise[index] - above)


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
