"""A quote: whether a candidate fits, and what it would do to the plan."""

from dataclasses import dataclass

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.availability import Availability, availability
from gdplanner.engine.figures import count
from gdplanner.engine.flow import network
from gdplanner.engine.flow.balance import balance
from gdplanner.engine.plan import Plan, solve
from gdplanner.engine.terms import Demand


@dataclass(frozen=True)
class Quote(Availability):
    z_flow_after: float
    marginal_cost: float
    scarcity: float
    sell_through_before: float
    sell_through_after: float


def quote(plan: Plan, candidate: Demand) -> Quote:
    before, after = plan.loads, loads_with(plan, candidate)
    rise = plan.supply * (after - before)
    placed = float(rise.sum())
    marginal_cost = plan.daily.forecast @ (after.max(axis=1, initial=0.0) - plan.daily.peak_load)
    # Σ s × (after² − before²) / (2 × Σ s × (after − before)), without subtracting large sums.
    scarcity = float(np.einsum("ds,ds->", rise, after + before)) / (2 * placed) if placed else 0.0
    return Quote(
        **vars(availability(plan, candidate)),
        z_flow_after=count(plan.daily.z_flow.sum() + marginal_cost),
        marginal_cost=count(marginal_cost),
        scarcity=round(scarcity, 6),
        sell_through_before=_sell_through(plan.supply, before, candidate),
        sell_through_after=_sell_through(plan.supply, after, candidate),
    )


def loads_with(plan: Plan, candidate: Demand) -> Floats:
    """The balanced loads of the book and the candidate together, starting from the book's."""

    def attempt(spare: int) -> Floats:
        net = network.with_guest(plan.net, candidate, spare)._replace(load=plan.net.load.copy())
        net.goal[-1] = net.excess[-1] = network.placeable(plan.supply, candidate)
        net.cap[-1] = candidate.daily_cap
        balance(net, network.nodes_in_play(net, candidate))
        return net.load.reshape(plan.supply.shape)

    return network.with_enough_shares(attempt)


def warm_up() -> None:
    """Compile or load every kernel, so that no request has to wait for it."""
    demand = Demand(1, np.ones(1, np.bool_), 0, 0)
    plan = solve(np.ones((1, 1)), [demand])
    plan.allocation()
    quote(plan, demand)


def _sell_through(supply: Floats, loads: Floats, candidate: Demand) -> float:
    days = candidate.days_within(len(supply))
    matched = supply[days] * candidate.match
    total = float(matched.sum())
    return round(float(np.einsum("ds,ds->", matched, loads[days])) / total, 6) if total else 0.0
