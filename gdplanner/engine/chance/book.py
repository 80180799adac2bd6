"""Each booked contract's chance of being delivered in full."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from gdplanner.engine.chance.outcome import sharing_losses
from gdplanner.engine.chance.shares import chance_of
from gdplanner.engine.figures import count
from gdplanner.engine.scenarios.draws import Scenarios
from gdplanner.engine.terms import Demand
from gdplanner.engine.what_if import short_by_contract


@dataclass(frozen=True)
class ContractChance:
    chance: float
    expected_shortfall: float  # impressions, as a mean over all scenarios
    missed_in: tuple[int, ...] = ()  # the scenarios in which it is short


def book_chances(
    demands: Sequence[Demand],
    scenarios: Scenarios,
    on_progress: Callable[[float], None] = lambda share_done: None,
) -> list[ContractChance]:
    """In the order of the demands. All on an oversold cell share the loss, as in the plan."""
    short = np.zeros((scenarios.count, len(demands)))
    for number in range(scenarios.count if demands else 0):
        on_progress(number / scenarios.count)
        short[number] = short_by_contract(sharing_losses(scenarios.traffic(number), demands))
    return [
        ContractChance(
            chance_of(int((missed == 0).sum()), scenarios.count),
            count(missed.mean()),
            tuple(np.flatnonzero(missed).tolist()),
        )
        for missed in short.T
    ]
