"""The baseline: the same loads from OR-Tools, on a network with every edge built.

It splits blocks at minimum cuts as gdplanner does, so each flow covers one block only, and all
that is done between flows is done on whole arrays. It shares no code with the engine.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow  # type: ignore[import-untyped]

from gdplanner.engine.arrays import Flags, Floats, Indexes, Ints
from gdplanner.engine.terms import Demand

UNITS = 2**52  # OR-Tools needs whole numbers: all the demand together is at most this many


class Graph(NamedTuple):
    cell: Ints  # the first nodes are cells, and this is the place of each in the supply table
    demand: Ints  # by node, in units
    tail: Indexes
    head: Indexes
    capacity: Ints


def loads(supply: Floats, demands: Sequence[Demand]) -> Floats:
    scale, found = _scale(demands), np.zeros(supply.size)
    blocks = [_graph(supply, demands, scale)]
    while blocks:
        block = blocks.pop()
        offered, wanted = supply.ravel()[block.cell], int(block.demand.sum())
        if not wanted:
            continue
        level = wanted / offered.sum()
        placed, high = _cut(block, np.ceil(level * offered * (1 + 1e-13)))
        if placed == wanted:
            found[block.cell] = level / scale
        else:
            blocks += _split(block, high)
    return found.reshape(supply.shape)


def undeliverable(supply: Floats, demands: Sequence[Demand]) -> float:
    """Demand minus the maximum flow."""
    scale = _scale(demands)
    graph = _graph(supply, demands, scale)
    placed, _ = _cut(graph, np.minimum(UNITS, np.ceil(supply.ravel()[graph.cell] * scale)))
    return sum(demand.goal for demand in demands) - placed / scale


def _scale(demands: Sequence[Demand]) -> float:
    """Units in an impression: a power of two, so that whole impressions stay exact."""
    return UNITS / 2.0 ** int(sum(demand.goal for demand in demands)).bit_length()


def _graph(supply: Floats, demands: Sequence[Demand], scale: float) -> Graph:
    """contract → contract-day → cell. With no daily cap, a contract leads straight to its cells."""
    days, segments = supply.shape
    demand_of: dict[int, int] = {}
    tails, heads, capacities = [], [], []
    contract = supply.size
    for demand in demands:
        flight = demand.days_within(days)
        day, segment = np.nonzero((supply[flight] > 0) & demand.match)
        if not len(day):
            continue
        goal, capped = round(demand.goal * scale), demand.daily_share < 1
        tails.append((contract + capped * (1 + day)).astype(np.int32))
        heads.append(((flight.start + day) * segments + segment).astype(np.int32))
        capacities.append(np.broadcast_to(2 * UNITS, len(day)))
        if capped:
            live, cap = np.flatnonzero(np.bincount(day)), round(demand.daily_cap * scale)
            tails.append(np.full(len(live), contract, np.int32))
            heads.append((contract + 1 + live).astype(np.int32))
            capacities.append(np.broadcast_to(cap, len(live)))
            goal = min(goal, cap * len(live))
        demand_of[contract] = goal
        contract += 1 + capped * (flight.stop - flight.start)

    wanted = np.zeros(contract, np.int64)
    wanted[list(demand_of)] = list(demand_of.values())
    none = np.zeros(0, np.int32)
    tail, head, capacity = (np.concatenate([none, *parts]) for parts in (tails, heads, capacities))
    graph = Graph(np.arange(supply.size), wanted, tail, head, capacity.astype(np.int64, copy=False))
    used = wanted > 0
    used[graph.head] = True
    return _part(graph, used, used[graph.tail])


def _cut(graph: Graph, room: Floats) -> tuple[int, Flags]:
    """The maximum flow, and which nodes are on the source's side of a minimum cut."""
    source, sink = len(graph.demand), len(graph.demand) + 1
    wanting, cells = np.flatnonzero(graph.demand), np.arange(len(room))
    flow = SimpleMaxFlow()
    flow.add_arcs_with_capacity(graph.tail, graph.head, graph.capacity)
    flow.add_arcs_with_capacity(np.full_like(wanting, source), wanting, graph.demand[wanting])
    flow.add_arcs_with_capacity(cells, np.full_like(cells, sink), room.astype(np.int64))
    if (status := flow.solve(source, sink)) != flow.OPTIMAL:
        raise RuntimeError(f"OR-Tools answered {status}.")
    high = np.zeros(sink + 1, np.bool_)
    high[flow.get_source_side_min_cut()] = True
    return flow.optimal_flow(), high[:source]


def _split(graph: Graph, high: Flags) -> list[Graph]:
    """An edge across the cut is a daily cap that is reached: its demand moves to the low side."""
    from_high, to_high = high[graph.tail], high[graph.head]
    full = np.flatnonzero(from_high & ~to_high)
    np.subtract.at(graph.demand, graph.tail[full], graph.capacity[full])
    np.add.at(graph.demand, graph.head[full], graph.capacity[full])
    return [_part(graph, ~high, ~(from_high | to_high)), _part(graph, high, from_high & to_high)]


def _part(graph: Graph, nodes: Flags, edges: Flags) -> Graph:
    number = np.cumsum(nodes, dtype=np.int32) - np.int32(1)
    return Graph(
        graph.cell[nodes[: len(graph.cell)]],
        graph.demand[nodes],
        number[graph.tail[edges]],
        number[graph.head[edges]],
        graph.capacity[edges],
    )
