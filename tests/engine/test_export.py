import math

import numpy as np
import pytest

from gdplanner.engine.export import unsold, whole_allocation
from gdplanner.engine.plan import solve
from gdplanner.engine.terms import Demand
from tests.engine.books import KINDS, random_book
from tests.engine.oracles import max_flow

ONE = np.ones(1, bool)


def as_table(plan):
    """[contract, day, segment]"""
    rows = whole_allocation(plan)
    assert (rows.impressions > 0).all()
    table = np.zeros((len(plan.demands), *plan.supply.shape), np.int64)
    table[rows.contract, rows.day, rows.segment] = rows.impressions
    assert table.sum() == rows.impressions.sum(), "a row is repeated"
    return table


def check(supply, book):
    plan = solve(supply, book)
    table, shares = as_table(plan), plan.allocation()
    oversold = plan.loads > 1 + 1e-9
    at_risk = shares.contract[oversold[shares.day, shares.segment] & (shares.impressions > 1e-4)]
    for index, (demand, cells) in enumerate(zip(book, table, strict=True)):
        assert cells[demand.days_within(len(supply))][:, demand.match].sum() == cells.sum()
        assert cells.sum(axis=1).max() <= np.ceil(demand.daily_cap)
        assert cells.sum() <= demand.goal
        if index not in at_risk and plan.unplaceable[index] < 1e-3:
            assert cells.sum() == demand.goal
    used = table.sum(axis=0)
    assert (used <= np.where(oversold, supply, np.ceil(supply))).all()
    assert (used + unsold(plan) <= np.ceil(supply)).all()
    return plan, table


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("margin", [1, 0.95, 0.0013])
def test_goals_are_met_exactly_within_the_limits(kind, margin):
    for seed in range(15):
        supply, book, _ = random_book(seed, kind, days=5, segments=7, contracts=8)
        if margin < 0.5:  # so small that rounding is most of the work
            book = [Demand(**vars(d) | {"goal": int(d.goal * margin)}) for d in book]
        check(supply * margin, book)


@pytest.mark.parametrize("seed", range(6))
def test_an_oversold_book_gets_the_maximum_flow(seed):
    supply, book, _ = random_book(seed, "oversold", days=4, segments=6, contracts=8)
    _, table = check(supply, book)
    assert table.sum() == pytest.approx(max_flow(supply, book), abs=len(book))
    assert (table.sum(axis=0) <= supply).all()


def test_a_cap_is_kept_by_using_a_day_that_the_plan_leaves_out():
    supply = np.array([[1000.0]] * 5)
    book = [Demand(42, ONE, 0, 4, 1.25 / 5), Demand(900, ONE, 0, 0)]
    assert check(supply, book)[1][0, :, 0].tolist() == [2, 10, 10, 10, 10]


def test_a_cap_under_one_is_rounded_up():
    _, table = check(np.full((30, 1), 50.0), [Demand(10, ONE, 0, 29, 1.25 / 30)])
    assert (table.sum(), table.max()) == (10, 1)


def test_two_contracts_do_not_round_up_into_the_same_cell():
    _, table = check(np.ones((2, 1)), [Demand(1, ONE, 0, 1, 0.5), Demand(1, ONE, 0, 1, 0.5)])
    assert table.sum(axis=0).tolist() == [[1], [1]]


def test_a_supply_is_passed_only_when_whole_numbers_force_it():
    supply, everyone = np.full((1, 4), 2.5), np.ones(4, bool)
    assert sorted(check(supply, [Demand(8, everyone, 0, 0)])[1].ravel()) == [2, 2, 2, 2]
    assert sorted(check(supply, [Demand(9, everyone, 0, 0)])[1].ravel()) == [2, 2, 2, 3]


def test_what_is_not_planned_is_unsold():
    first, second = np.eye(3, dtype=bool)[:2]
    plan = solve(np.full((1, 3), 100.5), [Demand(150, first, 0, 0), Demand(30, second, 0, 0)])
    assert unsold(plan).tolist() == [[0, 70, 100]]


@pytest.mark.parametrize("shape", [(0, 1), (3, 0), (3, 1)])
def test_no_supply_gives_no_rows(shape):
    plan = solve(np.zeros(shape), [Demand(5, np.ones(shape[1], bool), 0, 2, math.inf)])
    assert not len(whole_allocation(plan).impressions)
    assert unsold(plan).shape == shape
