"""What several candidates would do to a plan together."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.figures import count
from gdplanner.engine.oversold import NOTICEABLE
from gdplanner.engine.plan import Plan, solve
from gdplanner.engine.terms import Demand


@dataclass(frozen=True, eq=False)
class JointEffect:
    after: Plan  # the book's demands, then the candidates
    fits: bool
    short: float  # the rise in undeliverable impressions
    marginal_cost: float


def joint_effect(plan: Plan, candidates: Sequence[Demand]) -> JointEffect:
    after = solve(plan.supply, [*plan.demands, *candidates])
    short = _undeliverable(after) - _undeliverable(plan)
    fits = short <= plan.slack
    return JointEffect(
        after=after,
        fits=fits,
        short=0.0 if fits else max(0.01, count(short)),
        marginal_cost=max(0.0, count(after.figures.z_flow - plan.figures.z_flow)),
    )


def short_by_contract(plan: Plan) -> Floats:
    """What each contract would miss, if all on an oversold cell share the loss."""
    short = plan.unplaceable.copy()
    if plan.daily.oversold.sum() > 0:
        shares = plan.allocation()
        loads = np.maximum(1.0, plan.loads[shares.day, shares.segment])
        short += np.bincount(shares.contract, shares.impressions * (1 - 1 / loads), len(short))
    return np.where(short >= NOTICEABLE, short, 0.0)


def _undeliverable(plan: Plan) -> float:
    return float(plan.daily.oversold.sum() + plan.unplaceable.sum())
