"""The best set's gain, beside two rules of thumb: python -m benchmarks.best_set"""

import argparse
import time
from datetime import date
from itertools import product

import numpy as np
from tqdm import tqdm

from demo.traffic import SHARES, history
from gdplanner.engine.best_set import best_set
from gdplanner.engine.counts import cells
from gdplanner.engine.plan import Plan, solve
from gdplanner.engine.quote import warm_up
from gdplanner.engine.targeting import Rule, Targeting
from gdplanner.engine.terms import Demand, Terms
from gdplanner.engine.traffic import Supply
from gdplanner.engine.what_if import joint_effect

DAYS, BOOKED, EXCHANGE_CPM = 90, 40, 1.0


def random_demand(supply: Supply, rng: np.random.Generator, most: float) -> Demand:
    """Two to six weeks, on one to three attributes, asking for up to `most` of its audience."""
    length = int(rng.integers(14, 43))
    first = int(rng.integers(0, DAYS - length + 1))
    attributes = rng.choice(list(SHARES), rng.integers(1, 4), replace=False)
    rules = (Rule(str(a), False, (str(rng.choice(list(SHARES[a]))),)) for a in attributes)
    targeting = Targeting.of(rules)
    matched = (supply.counts[first : first + length] @ targeting.match(supply.segments)).sum()
    goal = int(matched * rng.uniform(most / 4, most))
    terms = Terms(goal, supply.day(first), supply.day(first + length - 1), targeting=targeting)
    return terms.demand(supply)


def in_turn(plan: Plan, candidates: list[Demand], order: list[int]) -> list[int]:
    """Each candidate that still fits when its turn comes."""
    taken = []
    for index in order:
        if (effect := joint_effect(plan, [candidates[index]])).fits:
            plan = effect.after
            taken.append(index)
    return taken


def measure(count: int, seed: int, seconds: float) -> str:
    rng = np.random.default_rng(seed)
    past = history(date(2031, 1, 1), rng)
    supply = Supply(past.segments, date(2031, 1, 1), cells(past.counts[-DAYS:]))
    plan = solve(supply.counts, [random_demand(supply, rng, 0.2) for _ in range(BOOKED)])
    candidates = [random_demand(supply, rng, 0.8) for _ in range(count)]
    cpms = rng.uniform(3, 15, count)
    gains = (cpms - EXCHANGE_CPM) * [candidate.goal / 1000 for candidate in candidates]

    began = time.process_time()
    best = best_set(plan, candidates, gains.tolist(), lambda: began + seconds - time.process_time())
    took = time.process_time() - began
    if not joint_effect(plan, [candidates[index] for index in best.chosen]).fits:
        raise SystemExit("The best set does not fit.")
    orders = list(range(count)), np.argsort(-cpms).tolist()
    first_come, dearest = (gains[in_turn(plan, candidates, order)].sum() for order in orders)
    return (
        f"| {count} | {seed} | {best.value:,.0f} | {first_come / best.value:.1%} "
        f"| {dearest / best.value:.1%} | {best.gap:.2%} | {took:.1f} s |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--candidates", type=int, nargs="+", default=[30, 100, 200])
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--seconds", type=float, default=30, help="of processor time")
    options = parser.parse_args()
    warm_up()
    cases = list(product(options.candidates, range(1, options.seeds + 1)))
    rows = [measure(count, seed, options.seconds) for count, seed in tqdm(cases, leave=False)]
    print("| Candidates | Seed | Best set's gain | First come | Highest CPM first | Gap | Time |")
    print("| --- " * 7 + "|")
    print("\n".join(rows))


if __name__ == "__main__":
    main()
