"""How much room a solved book can make for a guest, and who stands in the way of more."""

import math

import numpy as np

from gdplanner.engine.arrays import Bits, Flags, Floats, Indexes
from gdplanner.engine.compiled import inlined, kernel
from gdplanner.engine.flow import bits, shares
from gdplanner.engine.flow.augment import place_excess
from gdplanner.engine.flow.bits import NONE
from gdplanner.engine.flow.network import Network, guest_days, nodes_in_play
from gdplanner.engine.flow.search import BLOCKED, Search, contract_node, new_search

_DUST = 1e-11  # of a goal: round-off, not a claim on a cell


class Room:
    """Fills the unsold part of a balanced network with its guest.

    Only the guest pushes, so every other contract keeps its total. The holders of an oversold
    cell reach no room, or the loads would not be balanced, so they stay where they are.
    """

    def __init__(self, net: Network) -> None:
        self._net, self._search = net, new_search(net)
        self._nodes, self._days = nodes_in_play(net), guest_days(net)
        unsold = np.subtract(1, net.load, out=self._search.limit)  # in place: it is large
        np.maximum(unsold, 0, out=unsold)
        unsold *= net.supply
        days = len(self._search.seen)
        self._search.layers[:days] = bits.pack((unsold > 0).reshape(days, net.segments))

    def fill(self, daily_cap: float) -> tuple[float, int]:
        """Take all that can be had under a cap that is no higher than the last.

        Returns the minimum cut: the impressions on the days that ran out of room, and the number
        of other days, on which the cap was reached.
        """
        net, search = self._net, self._search
        net.cap[-1], net.excess[-1] = daily_cap, math.inf
        _cut_back(net, search, self._days, daily_cap)
        place_excess(net, search, self._nodes, 0, len(search.seen))
        full = self._full_days()
        return math.fsum(net.flow[full]), len(self._days) - len(full)

    def held_in_the_way(self) -> Floats:
        """By contract, the impressions delivered on the guest's side of the minimum cut."""
        return held_beyond(self._net, self._full_days())

    def _full_days(self) -> Indexes:
        return self._days.compress(self._search.distance[self._days] == BLOCKED)


def held_beyond(net: Network, starts: Indexes) -> Floats:
    """By contract, the impressions delivered in the cells that these nodes can make room in."""
    held, reached = np.zeros(len(net.goal)), np.zeros(len(net.excess), np.bool_)
    unvisited = bits.pack((net.supply > 0).reshape(len(net.day_start) - 1, net.segments))
    _follow_cut(net, starts, np.empty(len(reached), np.int32), reached, unvisited, held)
    return held[:-1]


@kernel
def _cut_back(net: Network, search: Search, nodes: Indexes, cap: float) -> None:
    for node in nodes:
        over = net.flow[node] - cap
        net.flow[node] = min(net.flow[node], cap)
        segment = 0
        while over > 0:
            segment = bits.first_common(net.holds, node, net.holds, node, segment)
            if segment == NONE:
                break
            share, cell = shares.find(net, node, segment), shares.cell_of(net, node, segment)
            amount = min(over, net.shares[share]["amount"])
            shares.take(net, share, segment, amount)
            search.rise[cell] -= amount
            if search.rise[cell] < search.limit[cell]:
                bits.add(search.layers, net.day_of[node], segment)
            over -= amount


@kernel
def _follow_cut(
    net: Network, starts: Indexes, queue: Indexes, reached: Flags, unvisited: Bits, held: Floats
) -> None:
    """Walk the residual network from `starts`, adding up the shares in each cell that is met."""
    reached[len(reached) - 1] = True  # the guest's other days are beyond the cut
    position = end = 0
    for node in starts:
        end = _visit(queue, reached, node, end)
    while position < end:
        node = queue[position]
        position += 1
        if node >= len(net.flow):
            contract = node - len(net.flow)
            for child in net.flights[net.flight_start[contract] : net.flight_start[contract + 1]]:
                under_cap = net.cap[contract] - net.flow[child]
                if net.serves[child] and under_cap > _DUST * net.goal[contract]:
                    end = _visit(queue, reached, child, end)
            continue
        contract, day = net.contract_of[node], net.day_of[node]
        if net.flow[node] > _DUST * net.goal[contract]:
            end = _visit(queue, reached, contract_node(net, node), end)
        segment = bits.first_common(net.match, net.row_of[node], unvisited, day, 0)
        while segment != NONE:
            bits.remove(unvisited, day, segment)
            cell = shares.cell_of(net, node, segment)
            share = net.first_share[cell]
            while share != NONE:
                holder, amount = net.shares[share]["holder"], net.shares[share]["amount"]
                if amount > _DUST * net.goal[net.contract_of[holder]]:
                    held[net.contract_of[holder]] += amount / max(1.0, net.load[cell])
                    end = _visit(queue, reached, holder, end)
                share = net.shares[share]["next"]
            segment = bits.first_common(net.match, net.row_of[node], unvisited, day, segment)


@inlined
def _visit(queue: Indexes, reached: Flags, node: int, end: int) -> int:
    if reached[node]:
        return end
    reached[node], queue[end] = True, node
    return end + 1
