"""A book on the traffic of one scenario, solved only as far as a chance needs."""

from collections.abc import Sequence
from dataclasses import replace

from gdplanner.engine.arrays import Floats
from gdplanner.engine.flow import network
from gdplanner.engine.flow.balance import balance
from gdplanner.engine.flow.maximum import Filling
from gdplanner.engine.inventory import Inventory
from gdplanner.engine.plan import Plan
from gdplanner.engine.terms import Demand


def delivering_most(
    traffic: Floats, demands: Sequence[Demand], candidates: Sequence[Demand] = ()
) -> Plan:
    """It tells what a standard candidate can have. Its loads are not balanced, nor over 1."""
    return _solve(traffic, demands, candidates, share_losses=False)


def sharing_losses(traffic: Floats, demands: Sequence[Demand]) -> Plan:
    """Its loads above 1 are the balanced ones, so it also tells who is short."""
    return _solve(traffic, demands, (), share_losses=True)


def _solve(
    traffic: Floats, demands: Sequence[Demand], candidates: Sequence[Demand], *, share_losses: bool
) -> Plan:
    inventory = Inventory.of(traffic, demands)
    inventory = replace(inventory, columns=inventory.columns.divided_for(candidates))

    def attempt(spare: int) -> Plan:
        net = network.build(inventory, demands, spare)
        Filling(net).deliver_most()
        if share_losses and net.excess.any():
            # What is left can reach only full cells, so the other loads are never looked at.
            balance(net)
        return Plan(tuple(demands), net, inventory)

    return network.with_enough_shares(attempt)
