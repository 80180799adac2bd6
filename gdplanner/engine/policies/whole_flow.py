"""Maximum flows in whole numbers, on a network whose arcs are all spelt out.

The plan's solver has fractional flows and no limit on an edge. Algorithm 1, multiple delivery
and rounding need both whole flows and such limits.
"""

from typing import NamedTuple

import numpy as np

from gdplanner.engine.arrays import Flags, Indexes, Ints
from gdplanner.engine.compiled import inlined, kernel

SOURCE, SINK, FIRST_NODE = 0, 1, 2
_UNREACHED = -1


class _Residual(NamedTuple):
    """Arc `a` of the network is step `2a` forwards and step `2a + 1` backwards."""

    head: Indexes  # by step
    room: Ints  # by step
    steps: Indexes  # sorted by the node that they leave
    start: Indexes  # by node: where its steps start
    distance: Indexes  # by node, from the source
    cursor: Indexes  # by node: the next of its steps to try
    scratch: Indexes  # the queue of one search, then the path of the other


class WholeFlow:
    """Dinic's algorithm. Each solve goes on from the flow of the last."""

    def __init__(self, tails: Ints, heads: Ints, nodes: int) -> None:
        leaves = np.column_stack([tails, heads]).ravel()
        self._net = _Residual(
            head=np.column_stack([heads, tails]).ravel().astype(np.int32),
            room=np.zeros(len(leaves), np.int64),
            steps=np.argsort(leaves, kind="stable").astype(np.int32),
            start=np.append(0, np.bincount(leaves, minlength=nodes).cumsum()).astype(np.int32),
            distance=np.zeros(nodes, np.int32),
            cursor=np.zeros(nodes, np.int32),
            scratch=np.zeros(nodes, np.int32),
        )

    @property
    def flow(self) -> Ints:
        """By arc."""
        return self._net.room[1::2]

    @property
    def source_side(self) -> Flags:
        """By node: one side of a minimum cut."""
        return self._net.distance > _UNREACHED

    def clear(self) -> None:
        self._net.room[:] = 0

    def maximise(self, capacity: Ints) -> None:
        """An arc that already carries more than its capacity may keep that, and gets no more."""
        self._net.room[::2] = np.maximum(0, capacity - self.flow)
        _maximise(self._net)


@kernel
def _maximise(net: _Residual) -> None:
    while _measure_distances(net):
        while _augment(net):
            pass


@inlined
def _measure_distances(net: _Residual) -> bool:
    """Whether the sink can be reached."""
    for node in range(len(net.distance)):
        net.distance[node], net.cursor[node] = _UNREACHED, net.start[node]
    queue = net.scratch
    net.distance[SOURCE], queue[0] = 0, SOURCE
    position, end = 0, 1
    while position < end and net.distance[SINK] == _UNREACHED:
        node = queue[position]
        position += 1
        for index in range(net.start[node], net.start[node + 1]):
            step = net.steps[index]
            if net.room[step] > 0 and net.distance[net.head[step]] == _UNREACHED:
                net.distance[net.head[step]] = net.distance[node] + 1
                queue[end] = net.head[step]
                end += 1
    return bool(net.distance[SINK] != _UNREACHED)


@inlined
def _augment(net: _Residual) -> bool:
    """Fill one shortest path, if any is left."""
    path, depth, node = net.scratch, 0, SOURCE
    while node != SINK:
        if net.cursor[node] == net.start[node + 1]:
            if depth == 0:
                return False
            depth -= 1
            node = net.head[path[depth] ^ 1]
            net.cursor[node] += 1
            continue
        step = net.steps[net.cursor[node]]
        if net.room[step] > 0 and net.distance[net.head[step]] == depth + 1:
            path[depth], node = step, net.head[step]
            depth += 1
        else:
            net.cursor[node] += 1
    amount = net.room[path[0]]
    for index in range(depth):
        amount = min(amount, net.room[path[index]])
    for index in range(depth):
        net.room[path[index]] -= amount
        net.room[path[index] ^ 1] += amount
    return True
