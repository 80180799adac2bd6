"""SHALE (Bharadwaj et al. 2012): rates as near to representative as supply allows.

With θ_i = W_i / eligible supply, and every contract's priority V_i at 1, it approaches

    minimise    ½ Σ s_j (x_ij − θ_i)² / θ_i  +  PENALTY × Σ u_i
    subject to  Σ_j s_j x_ij + u_i ≥ W_i,   Σ_i x_ij ≤ slots,   x ≥ 0,   u ≥ 0

by turns on the duals, α by contract and β by type: x_ij = max(0, θ_i (1 + α_i − β_j)).
Its second stage keeps β, and fits the contracts in order as HWM does.
"""

from typing import NamedTuple

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.compiled import inlined, kernel
from gdplanner.engine.policies.instance import Graph
from gdplanner.engine.policies.rates import RatePolicy, fit_rates

ROUNDS = 20
PENALTY = 100.0  # for each impression not delivered
_CLOSE = 1e-10


class _Duals(NamedTuple):
    theta: Floats
    alpha: Floats
    beta: Floats


class Shale(RatePolicy):
    def rates(self, supply: Floats) -> Floats:
        graph, left = self.instance.graph, self.ledger.left
        eligible = graph.sum_by_contract(supply[graph.type_of])
        theta = np.divide(left, eligible, out=np.zeros(len(left)), where=left > 0)
        duals = _Duals(theta, np.zeros(graph.contracts), np.zeros(graph.types))
        _solve_duals(graph, duals, supply, eligible, self.instance.slots, ROUNDS)
        discounts = theta[graph.contract_of] * duals.beta[graph.type_of]
        return fit_rates(self.instance, left, supply, discounts)


@kernel
def _solve_duals(
    graph: Graph, duals: _Duals, supply: Floats, eligible: Floats, slots: int, rounds: int
) -> None:
    for turn in range(rounds + 1):
        for user_type in range(len(supply)):
            duals.beta[user_type] = _beta(graph, duals, user_type, slots)
        if turn == rounds:
            return
        for contract in range(len(eligible)):
            if duals.theta[contract] > 0:
                duals.alpha[contract] = _alpha(graph, duals, contract, supply, eligible[contract])


# Both equations are convex and piecewise linear, so Newton's method, started on the high side,
# never overshoots and ends on the root.


@inlined
def _beta(graph: Graph, duals: _Duals, user_type: int, slots: int) -> float:
    """Solve Σ_i x_ij = slots for β_j ≥ 0."""
    beta = 0.0
    while True:
        total = slope = 0.0
        for edge in range(graph.type_start[user_type], graph.type_start[user_type + 1]):
            contract = graph.contract_of[edge]
            lift = 1 + duals.alpha[contract] - beta
            theta = duals.theta[contract] if lift > 0 else 0.0
            total += theta * lift
            slope += theta
        if total - slots <= _CLOSE * slope:
            return beta
        beta += (total - slots) / slope


@inlined
def _alpha(graph: Graph, duals: _Duals, contract: int, supply: Floats, eligible: float) -> float:
    """Solve Σ_j s_j x_ij = W_i, with both sides divided by θ_i, for α_i ≤ PENALTY."""
    first, end = graph.contract_start[contract], graph.contract_start[contract + 1]
    alpha = PENALTY
    while True:
        total = slope = 0.0
        for edge in graph.by_contract[first:end]:
            user_type = graph.type_of[edge]
            lift = 1 + alpha - duals.beta[user_type]
            offered = supply[user_type] if lift > 0 else 0.0
            total += offered * lift
            slope += offered
        if total - eligible <= _CLOSE * slope:
            return alpha
        alpha -= (total - eligible) / slope
