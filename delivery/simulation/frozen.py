"""A book as arrays that any worker can load."""

from dataclasses import dataclass

import numpy as np

from contracts.book.current import Book
from delivery.models import FrozenBook
from forecasting.supply import expected, kept
from gdplanner.engine.arrays import Floats
from gdplanner.engine.simulation.scenario import Scenario, Shock
from gdplanner.engine.terms import Demand
from gdplanner.packing import pack, unpack


@dataclass(frozen=True, eq=False)
class Thawed:
    supply: Floats
    expected: Floats
    demands: list[Demand]
    scenario: Scenario


def freeze(book: Book, shock: Shock | None) -> FrozenBook:
    demands = list(book.demands.values())
    arrays = {
        "expected": expected(book.forecast, book.today).counts,
        "kept": np.array(kept(book.forecast, book.publisher)),
        "match": np.array([demand.match for demand in demands]),
        "terms": np.array([(d.goal, d.first_day, d.last_day, d.daily_share) for d in demands]),
    }
    if shock:
        arrays["shock_match"] = shock.match
        arrays["shock"] = np.array([shock.first_day, shock.last_day, shock.factor])
    contracts = [
        {"id": c.pk, "cpm": str(c.cpm), "delivered": book.delivered(c).impressions}
        for c in book.contracts
    ]
    return FrozenBook(contracts=contracts, arrays=pack(**arrays))


def thaw(frozen: FrozenBook) -> Thawed:
    arrays, chosen, shock = unpack(frozen.arrays), frozen.simulation, None
    demands = [
        Demand(int(goal), match, int(first), int(last), float(share))
        for match, (goal, first, last, share) in zip(arrays["match"], arrays["terms"], strict=True)
    ]
    if "shock" in arrays:
        first, last, factor = arrays["shock"]
        shock = Shock(arrays["shock_match"], int(first), int(last), float(factor))
    scenario = Scenario(tuple(chosen.policies), chosen.seed, chosen.forecast_error, shock)
    return Thawed(arrays["expected"] * arrays["kept"], arrays["expected"], demands, scenario)
