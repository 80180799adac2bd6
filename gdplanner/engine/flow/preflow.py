"""Goldberg and Tarjan's push-relabel method: a maximum flow on a graph that is spelt out.

Excess moves downhill one arc at a time, and a vertex that has no way down is lifted. No path is
ever walked whole, so a long chain of contracts costs little more than a short one.
"""

import numpy as np

from gdplanner.engine.arrays import Indexes
from gdplanner.engine.compiled import inlined
from gdplanner.engine.flow.bits import NONE
from gdplanner.engine.flow.graph import Graph

# In place of a height:
UNMET = 2**31 - 3
APART = 2**31 - 2  # is not being solved for


@inlined
def spread(graph: Graph, members: Indexes, forwards: bool) -> int:
    """Give each member its distance from excess, or if not `forwards` to room. Counts those met."""
    vertices, arcs, reached = graph.vertices, graph.arcs, graph.reached
    position = end = 0
    for index in members:
        vertex = vertices[index]
        vertex["height"], vertex["cursor"] = UNMET, vertex["first"]
        if vertex["excess"] > 0 if forwards else vertex["excess"] < 0:
            vertex["height"], reached[end] = 0, index
            end += 1
    while position < end < len(members):
        vertex = vertices[reached[position]]
        position += 1
        for at in range(vertex["first"], vertex["end"]):
            head = arcs[at]["head"]
            if vertices[head]["height"] == UNMET:
                way = at if forwards else arcs[at]["twin"]
                if arcs[way]["spare"] > 0:
                    vertices[head]["height"], reached[end] = vertex["height"] + 1, head
                    end += 1
    return end


@inlined
def settle(graph: Graph, members: Indexes, alive: Indexes) -> None:
    """Move all excess that can reach room into it. `alive` is working memory."""
    count = len(members)
    for position in range(count):
        alive[position] = members[position]
    while True:
        spread(graph, alive[:count], False)  # true heights save most of the lifting
        kept, top = 0, NONE
        for index in alive[:count]:
            vertex = graph.vertices[index]
            if vertex["height"] == UNMET:  # it reaches no room, and never will
                vertex["height"] = APART
                continue
            alive[kept], kept = index, kept + 1
            if vertex["excess"] > 0:
                top = max(top, _enlist(graph, index))
        count, lifts = kept, 0
        while top != NONE and lifts <= count // 2:
            top, lifted = _sweep(graph, top, count)
            lifts += lifted
        if top == NONE:
            return
        for height in range(top + 1):
            graph.waiting[height] = NONE


@inlined
def _enlist(graph: Graph, index: int) -> int:
    vertex = graph.vertices[index]
    vertex["next"], graph.waiting[vertex["height"]] = graph.waiting[vertex["height"]], index
    return int(vertex["height"])


@inlined
def _sweep(graph: Graph, top: int, count: int) -> tuple[int, int]:
    """From the top down, so that excess gathers on its way. Returns the next top, and the lifts."""
    vertices, arcs = graph.vertices, graph.arcs
    next_top, lifts = NONE, 0
    for height in range(top, -1, -1):
        index, graph.waiting[height] = graph.waiting[height], NONE
        while index != NONE:
            vertex = vertices[index]
            index = vertex["next"]
            while vertex["excess"] > 0 and vertex["height"] < count:
                if vertex["cursor"] == vertex["end"]:
                    _lift(graph, vertex, count)
                    lifts += 1
                    continue
                arc = arcs[vertex["cursor"]]
                head = vertices[arc["head"]]
                if arc["spare"] > 0 and head["height"] < vertex["height"]:
                    if head["excess"] == 0:
                        _enlist(graph, arc["head"])
                        if head["height"] >= height:
                            next_top = max(next_top, head["height"])
                    _push(graph, vertex, arc)
                if vertex["excess"] > 0:
                    vertex["cursor"] += 1
    return next_top, lifts


@inlined
def _push(graph: Graph, vertex: np.void, arc: np.void) -> None:
    head, amount = graph.vertices[arc["head"]], min(vertex["excess"], arc["spare"])
    if head["excess"] < 0:  # others may have room too, and more would only come back
        amount = min(amount, -head["excess"])
    arc["spare"] -= amount
    graph.arcs[arc["twin"]]["spare"] += amount
    vertex["excess"] -= amount
    head["excess"] += amount


@inlined
def _lift(graph: Graph, vertex: np.void, lowest: int) -> None:
    for at in range(vertex["first"], vertex["end"]):
        if graph.arcs[at]["spare"] > 0:
            lowest = min(lowest, graph.vertices[graph.arcs[at]["head"]]["height"])
    vertex["height"], vertex["cursor"] = lowest + 1, vertex["first"]
