"""Carrying a solved flow over to finer classes of visitors, as a capped candidate may need.

The book's own lines can't tell the parts of a column apart, so each part keeps the column's load
and takes its shares in proportion.
"""

import numpy as np

from gdplanner.engine.arrays import Floats, Ints
from gdplanner.engine.columns import Columns
from gdplanner.engine.compiled import kernel
from gdplanner.engine.flow import bits, shares
from gdplanner.engine.flow.bits import NONE
from gdplanner.engine.flow.network import Network


def carry_over(solved: Network, coarse: Columns, new: Network, fine: Columns) -> None:
    """`new` has the same contracts, and no flow yet."""
    parent = fine.within(coarse)
    new.excess[:], new.flow[:] = 0, solved.flow
    days = len(new.day_start) - 1
    loads = solved.load.reshape(days, len(coarse))
    np.take(loads, parent, axis=1, out=new.load.reshape(days, len(fine)), mode="clip")
    _divide_shares(solved, new, parent, fine.weight / coarse.weight[parent])


@kernel
def _divide_shares(solved: Network, new: Network, parent: Ints, part: Floats) -> None:
    for day in range(len(new.day_start) - 1):
        for column in range(new.segments):
            share = solved.first_share[day * solved.segments + parent[column]]
            while share != NONE:
                holder = solved.shares[share]["holder"]
                amount = solved.shares[share]["amount"] * part[column]
                if not bits.contains(solved.match, solved.row_of[holder], parent[column]):
                    amount = shares.limit(new, holder, column)  # a full edge stays exactly full
                shares.give(new, holder, column, amount)
                share = solved.shares[share]["next"]
