"""What people know and the history doesn't, such as “sports +40% during the final”."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from gdplanner import limits
from gdplanner.engine.arrays import Flags
from gdplanner.engine.counts import Factored, cells
from gdplanner.engine.traffic import AnySupply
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


def adjusted(supply: AnySupply, adjustments: Iterable[Adjustment]) -> AnySupply:
    """Of a computed forecast. Adjustments that overlap multiply. Days outside are passed over."""
    counts = supply.counts if isinstance(supply.counts, Factored) else cells(supply.counts).copy()
    for adjustment in adjustments:
        first, last = supply.index(adjustment.start), supply.index(adjustment.end)
        days = slice(max(first, 0), max(last + 1, 0))
        if isinstance(counts, Factored):
            counts = counts.scaled(days, adjustment.audience, adjustment.factor)
            _check_size(counts)
        else:
            counts[days, adjustment.audience] *= adjustment.factor
    return replace(supply, counts=counts)


def _check_size(counts: Factored) -> None:
    if counts.courses.size > limits.SEGMENT_DAYS:
        raise InputError(
            f"The adjustments tell {len(counts.courses):,} segments apart, over {len(counts)} "
            f"days; the limit is {limits.SEGMENT_DAYS:,} segment-days. Remove some of them."
        )
