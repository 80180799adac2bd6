from dataclasses import replace

import numpy as np
import pytest

from gdplanner.engine.availability import availability
from gdplanner.engine.plan import solve
from gdplanner.engine.quote import loads_with, quote
from tests.engine import oracles
from tests.engine.books import KINDS, random_book

pytestmark = pytest.mark.parametrize("kind", KINDS)


def exact_loads(exact, supply, demands):
    loads = np.zeros(supply.shape)
    for cell, load in exact.loads(demands).items():
        loads[cell] = load
    return loads


def z_flow(supply, loads):
    return supply.sum(axis=1) @ loads.max(axis=1)


def test_tiny_books_agree_with_exact_fractions(kind, either_graph):
    for seed in range(30):
        days, segments = [(1, 6), (2, 3), (3, 2), (6, 1)][seed % 4]
        supply, book, candidate = random_book(seed, kind, days=days, segments=segments, contracts=4)
        exact = oracles.Exact(supply)
        before = exact_loads(exact, supply, book)
        after = exact_loads(exact, supply, [*book, candidate])

        plan = solve(supply, book)
        result = quote(plan, candidate)

        assert plan.loads == pytest.approx(before, rel=1e-6, abs=1e-6), seed
        assert plan.figures.z_flow == pytest.approx(z_flow(supply, before), rel=1e-6, abs=0.01)
        assert result.z_flow_after == pytest.approx(z_flow(supply, after), rel=1e-6, abs=0.01)
        assert result.available == exact.available(book, candidate), seed
        assert result.available_asap == exact.available(book, replace(candidate, daily_share=1))
        rise = supply * (after - before)
        scarcity = (rise * (after + before)).sum() / (2 * rise.sum()) if rise.any() else 0
        assert result.scarcity == pytest.approx(scarcity, rel=1e-6, abs=1e-4), seed


@pytest.mark.parametrize("seed", range(4))
def test_larger_books_agree_with_a_linear_program(kind, seed, either_graph):
    supply, book, candidate = random_book(seed, kind, days=4, segments=70, contracts=9)
    plan = solve(supply, book)
    close = {"rel": 1e-6, "abs": 2}

    # A feasible plan is the balanced one if it is a maximum flow when cut off at every load.
    for level in np.unique(plan.loads.round(9))[1:]:
        planned = (supply * np.minimum(plan.loads, level)).sum()
        assert planned == pytest.approx(oracles.max_flow(supply * level, book), **close)
    missing = sum(demand.goal for demand in book) - oracles.max_flow(supply, book)
    assert plan.figures.undeliverable == pytest.approx(missing, **close)
    assert availability(plan, candidate).available == pytest.approx(
        oracles.available(supply, book, candidate), **close
    )


@pytest.mark.parametrize("seed", range(5))
def test_the_allocation_keeps_every_rule_and_gives_the_loads(kind, seed, either_graph):
    supply, book, _ = random_book(seed, kind, days=9, segments=130, contracts=25)
    plan = solve(supply, book)
    shares = plan.allocation()
    table = np.zeros((len(book), *supply.shape))
    np.add.at(table, (shares.contract, shares.day, shares.segment), shares.impressions)

    assert table.sum(axis=0) == pytest.approx(supply * plan.loads, rel=1e-6, abs=1e-3)
    for demand, given, unplaceable in zip(book, table, plan.unplaceable, strict=True):
        allowed = given[demand.days_within(len(supply)), demand.match]
        assert np.count_nonzero(allowed) == np.count_nonzero(given)
        assert given.sum() + unplaceable == pytest.approx(demand.goal, rel=1e-9, abs=1e-3)
        assert given.sum(axis=1).max() <= demand.daily_cap * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(10))
def test_adding_a_candidate_equals_solving_again(kind, seed, either_graph):
    supply, book, candidate = random_book(seed, kind, days=9, segments=130, contracts=25)
    warm = loads_with(solve(supply, book), candidate)
    assert warm == pytest.approx(solve(supply, [*book, candidate]).loads, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("seed", range(10))
def test_booking_all_that_is_available_harms_nobody_and_more_does(kind, seed):
    supply, book, candidate = random_book(seed, kind, days=9, segments=130, contracts=25)
    plan = solve(supply, book)
    most = availability(plan, candidate).available

    def harm(goal):
        after = solve(supply, [*book, replace(candidate, goal=goal)])
        return after.figures.undeliverable - plan.figures.undeliverable

    assert harm(most) < 0.3
    assert harm(most + 20) > 0.5
