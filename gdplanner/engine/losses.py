"""Who misses how much where, if all on an oversold cell lose the same share."""

from typing import NamedTuple

import numpy as np

from gdplanner.engine.arrays import Floats, Ints
from gdplanner.engine.flow.allocation import read_allocation
from gdplanner.engine.plan import Plan


class Losses(NamedTuple):
    """Sorted by cell, which is only a number that rows of one cell share."""

    contract: Ints
    cell: Ints
    day: Ints
    segment: Ints
    short: Floats


def standard_losses(plan: Plan) -> Losses:
    shares = read_allocation(plan.net)
    loads = plan.cell_loads[shares.day, shares.segment]
    real = (loads > 1 + 1e-12) & (shares.impressions > 1e-11 * plan.net.goal[shares.contract])
    contract, day, column = (
        values[real].astype(np.int64) for values in (shares.contract, shares.day, shares.segment)
    )
    short = shares.impressions[real] * (1 - 1 / loads[real])
    columns = plan.inventory.columns
    return Losses(contract, day * len(columns) + column, day, columns.segment[column], short)


def sponsorship_losses(plan: Plan) -> Losses:
    shares = plan.sponsored_allocation()
    claimed = plan.inventory.claimed[shares.day, shares.segment]
    over = claimed > 100
    contract, day, segment = (
        values[over].astype(np.int64) for values in (shares.contract, shares.day, shares.segment)
    )
    short = shares.impressions[over] * (1 - 100 / claimed[over])
    cell = day * plan.forecast.shape[1] + segment
    return Losses(contract, cell, day, segment, short)


def all_losses(plan: Plan) -> tuple[Losses | None, Losses | None]:
    """The standard lines' and the sponsorships', each None if there are none."""
    return (
        standard_losses(plan) if plan.daily.oversold.any() else None,
        sponsorship_losses(plan) if plan.daily.sponsored_oversold.any() else None,
    )
