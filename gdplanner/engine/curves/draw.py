"""A curve for each line: whole impressions by day, which the book can deliver together."""

from collections.abc import Mapping

import numpy as np

from gdplanner.engine.arrays import Flags, Floats, Ints
from gdplanner.engine.curves.lines import Lines
from gdplanner.engine.curves.shape import loyal, preferred, slack_days, within_caps
from gdplanner.engine.flow import network
from gdplanner.engine.flow.maximum import Filling
from gdplanner.engine.plan import Plan
from gdplanner.engine.scenarios.draws import Scenarios
from gdplanner.engine.what_if import short_by_contract

_USUAL_DOUBT = 0.1
_ROUNDS = 6
_LARGEST = (0.05, 0.1, 0.2, 0.35, 0.6, 1.0)  # the shares of the lines that may be moved, in turn


def pacing_curves(
    plan: Plan, scenarios: Scenarios | None = None, last: Mapping[int, Ints] | None = None
) -> Ints:
    """By [contract, day]. A sponsorship has no curve, so its row is all 0.

    The scenarios say whose traffic is doubtful. `last` has the curves that were last sent, by
    contract, each from the plan's first day on.
    """
    lines = Lines.of(plan.demands, plan.inventory)
    if not lines.serves.any() or not plan.forecast.size:
        return np.zeros(lines.serves.shape, np.int64)
    totals = np.maximum(lines.goals - short_by_contract(plan), 0)
    totals = np.floor(np.minimum(totals, plan.net.goal[:-1]) + plan.slack)
    matched = lines.serves * (lines.reach @ plan.inventory.cells.T)
    caps = np.minimum(_whole_caps(lines, totals)[:, np.newaxis], matched)
    wanted = within_caps(preferred(lines, matched, _doubt(plan, scenarios)), caps, totals)
    if last:
        sent = np.zeros(wanted.shape)
        for contract, curve in last.items():
            sent[contract, : len(curve)] = curve[: len(plan.forecast)]
        wanted = loyal(wanted, sent)
    days = np.maximum(lines.serves.sum(axis=1), 1)
    breadth, slack = matched.sum(axis=1) / days, slack_days(lines, wanted)

    def attempt(spare: int) -> Floats:
        placing = _Placing(network.build(plan.inventory, plan.demands, spare), breadth, totals)
        placing.by_shape(wanted, np.where(slack, np.minimum(wanted, caps), caps))
        placing.by_moving_others(totals / days, slack)
        return placing.curves

    return _whole(network.with_enough_shares(attempt), lines.caps)


class _Placing:
    """Narrow audiences go first, so it is the broad lines that bend around a crowded day."""

    def __init__(self, net: network.Network, breadth: Floats, totals: Floats) -> None:
        self._net, self._filling, self._totals = net, Filling(net), totals
        nodes = np.flatnonzero(net.serves).astype(np.int32)
        self._nodes = nodes[np.argsort(breadth[net.contract_of[nodes]], kind="stable")]
        self._at = net.contract_of[self._nodes], net.day_of[self._nodes]
        self.curves = np.zeros((len(totals), len(net.day_start) - 1))
        net.excess[:] = 0

    @property
    def _missing(self) -> Floats:
        return np.asarray(np.maximum(self._totals - self.curves.sum(axis=1), 0))

    def by_shape(self, weights: Floats, caps: Floats) -> None:
        """What a day turns away is spread over the line's other days, and offered again."""
        net, nodes, has_room = self._net, self._nodes, caps > 0
        for _ in range(_ROUNDS):
            room = np.maximum(caps - self.curves, 0) * has_room
            net.excess[nodes] = offered = within_caps(weights, room, self._missing)[self._at]
            self._filling.place(nodes)
            self.curves[self._at] += offered - net.excess[nodes]
            turned_away = net.excess[nodes] > 0
            has_room[self._at] &= ~turned_away
            net.excess[nodes] = 0
            if not turned_away.any():
                break

    def by_moving_others(self, sizes: Floats, slack: Flags) -> None:
        """Room for the rest is made by moving the largest lines, which it changes least.

        They are also the first to give up their `slack` days, so that few lines end without any.
        """
        net = self._net
        net.flow[self._nodes] = self.curves[self._at]
        waiting = net.excess[len(net.flow) : -1]
        waiting[:] = self._missing
        for share in _LARGEST:
            if (unplaced := waiting > 1e-3).any():
                large = sizes >= np.quantile(sizes, 1 - share)
                days = self._nodes[~slack[self._at] | large[self._at[0]]]
                movers = len(net.flow) + np.flatnonzero(unplaced | large)
                self._filling.place(np.append(days, movers).astype(np.int32))
        self.curves[self._at] = net.flow[self._nodes]


def _doubt(plan: Plan, scenarios: Scenarios | None) -> Floats:
    """By contract, at the end of its flight."""
    if scenarios is None:
        return np.full(len(plan.demands), _USUAL_DOUBT)
    sizes = plan.forecast.sum(axis=0)
    audiences = (sizes * demand.match for demand in plan.demands)
    return scenarios.doubts(audiences, [demand.last_day for demand in plan.demands])


def _whole_caps(lines: Lines, totals: Floats) -> Floats:
    """Rounded down where that leaves room enough, so that whole impressions keep within them."""
    whole = np.floor(np.minimum(lines.caps, totals) + 1e-6)
    return np.where(whole * lines.serves.sum(axis=1) >= totals, whole, lines.caps)


def _whole(curves: Floats, caps: Floats) -> Ints:
    """Each day is rounded down or up. Days with room under the cap are the first to go up."""
    whole = np.floor(curves + 1e-6)
    lost = np.where(curves - whole > 1e-6, curves - whole, 0)
    missing = np.floor(lost.sum(axis=1, keepdims=True) + 0.5)
    # Days on which the running total passes a half go first, so a tiny goal is spread evenly.
    due = np.diff(np.floor(lost.cumsum(axis=1) + 0.5), axis=1, prepend=0)
    claim = np.where(lost > 0, lost + due + 2 * (whole + 1 <= caps[:, np.newaxis] + 1e-6), -1)
    rank = np.argsort(np.argsort(-claim, axis=1, kind="stable"), axis=1)
    rounded: Ints = (whole + (rank < missing)).astype(np.int64)
    return rounded
