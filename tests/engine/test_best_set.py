import itertools

import numpy as np
import pytest

from gdplanner.engine.best_set import best_set
from gdplanner.engine.plan import solve
from gdplanner.engine.what_if import joint_effect, short_by_contract
from tests.engine.books import random_book
from tests.engine.oracles import max_flow


def fit_together(supply, book, chosen):
    goals = sum(demand.goal for demand in chosen)
    return max_flow(supply, [*book, *chosen]) >= max_flow(supply, book) + goals - 1e-4


def case(seed, kind):
    supply, demands, _ = random_book(seed, kind, days=3, segments=5, contracts=9)
    values = np.random.default_rng(seed).uniform(-1, 9, 6) * [d.goal for d in demands[3:]]
    return supply, demands[:3], demands[3:], values


@pytest.mark.parametrize("kind", ["ordinary", "oversold", "round", "exactly full"])
@pytest.mark.parametrize("seed", range(8))
def test_the_best_set_equals_brute_force(seed, kind):
    supply, book, candidates, values = case(seed, kind)
    subsets = itertools.chain.from_iterable(itertools.combinations(range(6), n) for n in range(7))
    by_value = sorted(subsets, key=lambda subset: -values[list(subset)].sum())
    best = next(s for s in by_value if fit_together(supply, book, [candidates[i] for i in s]))

    found = best_set(solve(supply, book), candidates, values, lambda: 60)
    assert found.value == pytest.approx(values[list(best)].sum())
    assert found.gap == pytest.approx(0, abs=1e-8)
    assert fit_together(supply, book, [candidates[i] for i in found.chosen])


@pytest.mark.parametrize("seed", range(8))
def test_with_no_time_the_answer_still_fits_and_the_bound_holds(seed):
    supply, book, candidates, values = case(seed, "round")
    plan = solve(supply, book)
    hurried, best = (best_set(plan, candidates, values, lambda s=s: s) for s in (0, 60))
    assert fit_together(supply, book, [candidates[i] for i in hurried.chosen])
    assert hurried.value - 1e-6 <= best.value <= hurried.bound + 1e-6


@pytest.mark.parametrize("seed", range(8))
def test_the_joint_shortage_is_the_drop_in_the_maximum_flow(seed):
    supply, book, candidates, _ = case(seed, "oversold")
    effect = joint_effect(solve(supply, book), candidates)
    gained = max_flow(supply, [*book, *candidates]) - max_flow(supply, book)
    assert effect.short == pytest.approx(sum(d.goal for d in candidates) - gained, abs=0.02)
    total = short_by_contract(effect.after).sum()
    assert total == pytest.approx(effect.after.figures.undeliverable, abs=2)
