"""Which contracts compete with which."""

from collections.abc import Sequence

import networkx as nx
import numpy as np

from gdplanner.engine.plan import Plan
from gdplanner.engine.terms import Demand

RIVALS = 3  # edges for each contract: with real targeting, nearly all overlap a little


def competition(plan: Plan, demands: Sequence[Demand], days: slice, most: int) -> "nx.Graph[int]":
    """The `most` contracts with the fullest audiences on those days, by index.

    A node's `load` is the sell-through of its audience. An edge's `weight` is the planned
    impressions that both could use, over those that either could.
    """
    supply, start = plan.supply[days], days.start
    zero = np.zeros((1, supply.shape[1]))
    offered = np.concatenate([zero, supply.cumsum(axis=0)])
    planned = np.concatenate([zero, (supply * plan.loads[days]).cumsum(axis=0)])
    spans = [
        tuple(np.clip([d.first_day - start, d.last_day + 1 - start], 0, len(supply)))
        for d in demands
    ]

    loads, reach = {}, {}
    for index, (demand, (first, end)) in enumerate(zip(demands, spans, strict=True)):
        if demand.goal and (matched := (offered[end] - offered[first]) @ demand.match) > 0:
            reach[index] = float((planned[end] - planned[first]) @ demand.match)
            loads[index] = reach[index] / float(matched)

    graph: nx.Graph[int] = nx.Graph()
    shown = sorted(loads, key=lambda index: -loads[index])[:most]
    graph.add_nodes_from((index, {"load": loads[index]}) for index in shown)
    for one in shown:
        overlaps = {}
        for other in shown:
            first, end = max(spans[one][0], spans[other][0]), min(spans[one][1], spans[other][1])
            if other != one and first < end:
                both = (planned[end] - planned[first]) @ (demands[one].match & demands[other].match)
                if both > 0:
                    overlaps[other] = float(both / (reach[one] + reach[other] - both))
        for other in sorted(overlaps, key=lambda index: -overlaps[index])[:RIVALS]:
            graph.add_edge(one, other, weight=overlaps[other])
    return graph
