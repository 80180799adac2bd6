"""Books with long paths and many blocks, and with sets of contracts that fill several words."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.speed import explicit
from benchmarks.speed.shapes import SHAPES, Book
from gdplanner.engine.availability import availability
from gdplanner.engine.plan import solve
from gdplanner.engine.quote import loads_with
from tests.engine.books import KINDS, random_book

pytestmark = pytest.mark.usefixtures("either_graph")


@pytest.fixture(params=[63, 64, 150])  # the guest is the last of a word, the first, or neither
def contracts(request):
    return request.param


@pytest.fixture(params=[*SHAPES, *KINDS])
def book(request, contracts):
    if request.param in SHAPES:
        return SHAPES[request.param](np.random.default_rng(contracts), contracts, 200, 20)
    sizes = {"days": 6, "segments": 140, "contracts": contracts}
    supply, demands, candidate = random_book(contracts, request.param, **sizes)
    return Book(supply, demands, [candidate])


def test_the_loads_agree_with_or_tools(book):
    expected = explicit.loads(book.supply, book.demands)
    assert np.allclose(solve(book.supply, book.demands).loads, expected, rtol=1e-6, atol=1e-4)


def test_warm_loads_equal_cold_ones_and_leave_the_plan_alone(book):
    plan = solve(book.supply, book.demands)
    stored = [np.asarray(array).tobytes() for array in plan.net]
    for candidate in book.candidates:
        for goal in (1, candidate.goal, 100 * candidate.goal):
            guest = replace(candidate, goal=goal)
            cold = solve(book.supply, [*book.demands, guest]).loads
            assert np.allclose(loads_with(plan, guest), cold, rtol=1e-6, atol=1e-6)
            availability(plan, guest)
    assert [np.asarray(array).tobytes() for array in plan.net] == stored


def test_what_is_available_is_what_or_tools_can_add(book):
    plan = solve(book.supply, book.demands)
    before = explicit.undeliverable(book.supply, book.demands)
    for candidate in book.candidates:
        greedy = replace(candidate, goal=book.supply.sum(), daily_share=1)
        after = explicit.undeliverable(book.supply, [*book.demands, greedy])
        added = greedy.goal - (after - before)
        assert availability(plan, candidate).available_asap == pytest.approx(added, abs=2)
