"""Quoting several contracts together, and finding whom they would put at risk."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from contracts.book.current import Book
from contracts.models import Contract
from contracts.models.contract import revenue
from contracts.quoting.quotes import named
from contracts.quoting.rest_of_day import stretched
from gdplanner.engine.oversold import NOTICEABLE
from gdplanner.engine.update import updated
from gdplanner.engine.what_if import joint_effect, short_by_contract
from gdplanner.wording import compact


def joint_quote(
    book: Book, contracts: Sequence[Contract], given: Sequence[Contract] = ()
) -> dict[str, Any]:
    """Against the book without them. They, and those `given`, may have been changed in memory."""
    book = book.telling_apart(contract.targeting for contract in [*contracts, *given])
    chosen, changed = {c.pk for c in contracts}, {c.pk for c in [*contracts, *given]}
    others = [*(other for other in book.contracts if other.pk not in changed), *given]
    if changed.isdisjoint(book.demands) and not given:
        plan = book.plan
    else:
        plan = updated(book.plan, book.supply.counts, list(map(book.demand_of, others)))
    demands = [stretched(book, plan, contract) for contract in contracts]
    effect = joint_effect(plan, demands)

    # The solver sees no goal in a flight that is over.
    over = {c.pk: c.goal - book.delivered(c).impressions for c in contracts if c.end < book.today}
    over |= {c.pk: max(1, over[c.pk]) for c in contracts if c.pk in over and c.is_sponsorship}
    short = effect.short + sum(max(0, left) for left in over.values())
    after = short_by_contract(effect.after)
    if [d.goal for d in demands] != [book.demand_of(contract).goal for contract in contracts]:
        effect = joint_effect(plan, list(map(book.demand_of, contracts)))  # for what it would cost
    before = [*short_by_contract(plan), *([0.0] * len(contracts))]
    at_risk = [
        {**named(contract)}
        | {"chosen": contract.pk in chosen, "goal": contract.goal}
        | {"short_before": round(was), "short_after": round(now)}
        | {"revenue_at_risk": str(revenue(round(now) - round(was), contract.cpm))}
        for contract, was, planned in zip([*others, *contracts], before, after, strict=True)
        if (now := planned + over.get(contract.pk, 0)) - was >= NOTICEABLE
    ]
    return {
        "fits": not short,
        "verdict": _verdict(short, len(contracts)),
        "short": short,
        "goal": sum(contract.goal for contract in contracts),
        "revenue": str(sum((contract.revenue for contract in contracts), Decimal("0.00"))),
        "marginal_cost": effect.marginal_cost,
        "z_flow_after": effect.after.figures.z_flow,
        "at_risk": sorted(at_risk, key=lambda row: row["short_before"] - row["short_after"]),
    }


def _verdict(short: float, count: int) -> str:
    if count == 1:
        return f"It is {compact(max(1, short))} short" if short else "It fits"
    return f"Together they are {compact(max(1, short))} short" if short else "They fit together"
