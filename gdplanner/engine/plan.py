"""The plan: a book placed as evenly as it can be, and the figures that follow from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.figures import Daily, Figures
from gdplanner.engine.flow import network
from gdplanner.engine.flow.allocation import Allocation, read_allocation
from gdplanner.engine.flow.balance import balance
from gdplanner.engine.terms import Demand


@dataclass(frozen=True, eq=False)
class Plan:
    """Never changed once solved, so threads may share it."""

    demands: tuple[Demand, ...]
    net: network.Network

    @property
    def supply(self) -> Floats:
        """[day, segment]"""
        return self.net.supply.reshape(len(self.net.day_start) - 1, self.net.segments)

    @property
    def loads(self) -> Floats:
        """[day, segment]: planned / supply. Above 1 means oversold."""
        return self.net.load.reshape(self.supply.shape)

    @cached_property
    def unplaceable(self) -> Floats:
        """By contract: the demand that no amount of traffic could serve."""
        goals: Floats = np.array([demand.goal for demand in self.demands], np.float64)
        return goals - self.net.goal[:-1]

    @cached_property
    def daily(self) -> Daily:
        return Daily.of(self.supply, self.loads)

    @cached_property
    def figures(self) -> Figures:
        return self.daily.total(
            demand=sum(demand.goal for demand in self.demands),
            unplaceable=float(self.unplaceable.sum()),
        )

    @property
    def slack(self) -> float:
        """A shortage this small is round-off: a goal that exactly fills its audience must fit."""
        return min(0.25, 1e-6 + 1e-12 * float(self.daily.forecast.sum()))

    def allocation(self) -> Allocation:
        return read_allocation(self.net)


def solve(supply: Floats, demands: Sequence[Demand]) -> Plan:
    """Balance a book over a [day, segment] table of impressions."""

    def attempt(spare: int) -> Plan:
        net = network.build(supply, demands, spare)
        balance(net, network.nodes_in_play(net))
        return Plan(tuple(demands), net)

    return network.with_enough_shares(attempt)
