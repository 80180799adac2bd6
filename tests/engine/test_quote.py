from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from gdplanner.engine.flow import network
from gdplanner.engine.plan import solve
from gdplanner.engine.quote import quote
from gdplanner.engine.terms import Demand
from tests.engine.books import random_book


def one_day(goal, *match):
    return Demand(goal, np.array(match, bool), 0, 0)


def contending(result):
    return [(rival.contract, rival.impressions) for rival in result.contending]


def test_a_contract_that_shares_no_segment_can_contend():
    plan = solve(np.full((1, 3), 100.0), [one_day(100, 1, 1, 0), one_day(150, 0, 1, 1)])
    result = quote(plan, one_day(60, 1, 0, 0))
    assert (result.available, result.fits) == (50, False)
    assert contending(result) == [(1, 150), (0, 100)]


def test_a_contract_that_can_move_away_does_not_contend():
    plan = solve(np.full((1, 2), 100.0), [one_day(60, 1, 1), one_day(30, 1, 0)])
    result = quote(plan, one_day(70, 1, 0))
    assert (result.available, result.fits) == (70, True)
    assert contending(result) == [(1, 30)]
    assert (result.sell_through_before, result.sell_through_after) == (0.45, 1)


def test_only_the_days_that_limit_an_even_goal_name_contenders():
    everyone = np.ones(1, bool)
    book = [Demand(10, everyone, 0, 0), Demand(94, everyone, 1, 1)]
    result = quote(solve(np.full((2, 1), 100.0), book), Demand(50, everyone, 0, 1, 1.25 / 2))
    assert (result.available, result.available_asap) == (16, 96)
    assert contending(result) == [(1, 94)]


def test_an_oversold_contract_contends_with_what_it_can_be_given():
    result = quote(solve(np.full((1, 1), 100.0), [one_day(130, 1)]), one_day(1, 1))
    assert (result.available, contending(result)) == (0, [(0, 100)])


def test_a_supply_with_no_days_offers_nothing():
    plan = solve(np.zeros((0, 2)), [one_day(5, 1, 1)])
    assert (plan.figures.undeliverable, plan.figures.z_flow) == (5, 0)
    assert quote(plan, one_day(1, 1, 1)).available == 0


def test_running_out_of_shares_changes_no_answer(monkeypatch):
    supply, book, candidate = random_book(1, "ordinary", days=9, segments=130, contracts=25)
    expected = quote(solve(supply, book), candidate)
    monkeypatch.setattr(network, "FIRST_SPARE", 0)
    assert quote(solve(supply, book), candidate) == expected


def test_threads_can_quote_against_one_plan():
    supply, book, candidate = random_book(2, "ordinary", days=20, segments=300, contracts=40)
    plan = solve(supply, book)
    loads = plan.loads.copy()
    with ThreadPoolExecutor(4) as pool:
        results = set(pool.map(lambda _: quote(plan, candidate), range(12)))
    assert len(results) == 1
    assert plan.loads == pytest.approx(loads, abs=0)
