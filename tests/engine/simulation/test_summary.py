import numpy as np
import pytest
from scipy.stats import poisson

from gdplanner.engine.simulation.book import Flights
from gdplanner.engine.simulation.result import RunResult
from gdplanner.engine.simulation.summary import summarise
from gdplanner.engine.simulation.traffic import Method
from gdplanner.engine.terms import Demand
from tests.engine.simulation.books import live_book, summary_of


def run_delivering(by_day):
    """A contract of 10 on days 3 and 4, and one of 7 whose flight is past the forecast."""
    return RunResult(
        policies=("adaptive",),
        method=Method.VISITS,
        goals=np.array([10, 7]),
        flights=Flights(np.array([3, 5]), np.array([5, 5])),
        z_flow=40.0,
        z_flow_within_forecast=40.0,
        traffic=100,
        delivered=np.array([by_day]),
        consumed=np.array([5 * sum(by_day)]),
        smooth=np.array([4.0]),
        representative=np.array([6.0]),
    )


def test_figures_worked_out_on_paper():
    summary = summarise([run_delivering(days) for days in ([5, 5], [10, 0], [0, 4])])
    policy = summary.policies["adaptive"]
    running, beyond = policy.contracts
    assert (running.chance_full, running.expected_shortfall, running.first_day) == (2 / 3, 2, 3)
    assert np.array([running.low, running.middle, running.high]).T.tolist() == [
        [1, 5, 9],
        [5, 10, 10],
    ]
    assert (beyond.chance_full, beyond.expected_shortfall, len(beyond.middle)) == (0, 7, 0)
    assert (policy.consumed, policy.expected_shortfall, policy.left_for_exchange) == (40, 9, 92)
    assert (policy.smoothness, policy.representativeness) == (12 / 24, 18 / 24)
    assert policy.evenness == (10 + 5 + 2) / 24


def test_the_chance_of_full_delivery_is_poissons_on_one_cell():
    summary = summary_of(np.full((1, 1), 100.0), [Demand(96, np.ones(1, bool), 0, 0)], runs=300)
    [contract] = summary.policies["adaptive"].contracts
    assert contract.chance_full == pytest.approx(poisson.sf(95, 100), abs=0.08)
    shortfall = poisson.expect(lambda visits: 96 - visits, (100,), ub=96)
    assert contract.expected_shortfall == pytest.approx(shortfall, abs=0.7)


def test_the_scores_tell_the_policies_apart():
    names = ["flow-greedy", "flow-representative", "hwm", "degree-greedy"]
    policies = summary_of(*live_book(1, peak_load=0.4, daily=1e7), names).policies
    assert policies["flow-representative"].representativeness > 0.99
    assert policies["flow-greedy"].representativeness < 0.8
    assert policies["hwm"].smoothness > 0.95
    assert policies["degree-greedy"].smoothness < 0.8


def test_an_empty_book_leaves_everything_to_the_exchange():
    summary = summary_of(np.full((3, 2), 1e6), [])
    assert summary.policies["adaptive"].left_for_exchange == pytest.approx(6e6, rel=0.01)
