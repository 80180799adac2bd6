"""What people know and the history doesn't, such as “sports +40% during the final”."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from gdplanner.engine.arrays import Flags
from gdplanner.engine.traffic import Supply
from gdplanner.errors import InputError


@dataclass(frozen=True, eq=False)
class Adjustment:
    audience: Flags  # by segment
    start: date
    end: date  # included
    factor: float  # 1.4 for +40%

    def __post_init__(self) -> None:
        if self.end < self.start:
            raise InputError(f"An adjustment ends on {self.end}, before its start on {self.start}.")
        if not (math.isfinite(self.factor) and self.factor >= 0):
            raise InputError(f"An adjustment's factor must be 0 or more, not {self.factor}.")


def adjusted(supply: Supply, adjustments: Iterable[Adjustment]) -> Supply:
    """Adjustments that overlap multiply. Days outside the supply are passed over."""
    counts = supply.counts.copy()
    for adjustment in adjustments:
        first, last = supply.index(adjustment.start), supply.index(adjustment.end)
        counts[max(first, 0) : max(last + 1, 0), adjustment.audience] *= adjustment.factor
    return replace(supply, counts=counts)
