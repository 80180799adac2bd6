import math
from itertools import pairwise

import numpy as np
import pytest
from numba.core import event

from gdplanner.engine.simulation.result import RunResult
from gdplanner.engine.simulation.run import simulate_run, warm_up
from gdplanner.engine.simulation.scenario import LIVE_POLICIES, Scenario, Shock
from gdplanner.engine.simulation.servers import SERVERS
from gdplanner.engine.simulation.traffic import Method
from gdplanner.engine.terms import Demand
from gdplanner.errors import InputError
from tests.engine.books import KINDS, random_book
from tests.engine.oracles import max_flow
from tests.engine.simulation.books import live_book, summary_of

ALL = tuple(LIVE_POLICIES)
ONE = np.ones(1, bool)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_flights_caps_and_goals_hold_on_any_book(kind, seed):
    supply, book, _ = random_book(seed, kind, days=9, segments=5, contracts=6)
    method = Method.BATCHES if seed else None
    result = simulate_run(supply, supply, book, Scenario(ALL, seed, 0.3), 0, method=method)
    for policy, delivered, consumed in zip(ALL, result.delivered, result.consumed, strict=True):
        assert delivered.sum() <= consumed <= result.traffic
        for contract, demand in enumerate(book):
            by_day, span = result.by_day(policy, contract), demand.days_within(9)
            assert len(by_day) == span.stop - span.start
            assert by_day.sum() <= demand.goal
            assert ((by_day >= 0) & (by_day <= np.ceil(demand.daily_cap))).all()
            assert not by_day[supply[span] @ demand.match == 0].any()


def test_a_roomy_book_is_delivered_for_about_z_flow():
    summary = summary_of(*live_book(1, peak_load=0.4, daily=1e7), ALL)
    for name, policy in summary.policies.items():
        # Left to pace themselves, lines get in each other's way even here.
        assert policy.expected_shortfall <= (name in SERVERS) * 1e-4 * policy.delivered, name
        assert policy.left_for_exchange == summary.traffic - policy.delivered
    assert summary.policies["adaptive"].consumed == pytest.approx(summary.z_flow, rel=0.02)
    assert summary.policies["random"].consumed > 1.1 * summary.z_flow


@pytest.mark.parametrize("seed", range(3))
def test_an_oversold_book_delivers_its_maximum_flow(seed):
    supply, book = live_book(seed, peak_load=1.5, daily=1e7)
    summary = summary_of(supply, book, ["adaptive", "flow-greedy"])
    for policy in summary.policies.values():
        assert policy.delivered == pytest.approx(max_flow(supply, book), rel=0.01)
        assert policy.expected_shortfall > 0


@pytest.mark.parametrize("peak_load", [0.5, 1.2])
def test_batches_agree_with_single_visits(peak_load):
    book = live_book(2, peak_load=peak_load, daily=60_000)
    singly, batched = (summary_of(*book, ALL, error=0.1, method=method) for method in Method)
    assert (singly.method, batched.method) == (Method.VISITS, Method.BATCHES)
    assert singly.traffic == batched.traffic
    for name in ALL:
        exact, quick = singly.policies[name], batched.policies[name]
        assert quick.consumed == pytest.approx(exact.consumed, rel=0.015), name
        assert quick.delivered == pytest.approx(exact.delivered, rel=0.005), name
        assert quick.smoothness == pytest.approx(exact.smoothness, abs=0.03), name
        assert quick.representativeness == pytest.approx(exact.representativeness, abs=0.05), name
        for one, other in zip(exact.contracts, quick.contracts, strict=True):
            assert abs(one.expected_shortfall - other.expected_shortfall) <= 0.03 * one.goal, name


def test_trillions_are_batched_and_counted_exactly():
    supply, book = live_book(3, peak_load=0.6, daily=1e12)
    summary = summary_of(supply, book)
    assert summary.method == Method.BATCHES
    assert [c.middle[-1] for c in summary.policies["adaptive"].contracts] == [d.goal for d in book]


def test_a_result_depends_on_the_seed_and_run_alone():
    supply, book = live_book(4, peak_load=1.1, daily=2000)

    def delivered(policies, seed, run):
        result = simulate_run(supply, supply, book, Scenario(policies, seed, 0.2), run)
        return result.delivered[policies.index("random")].tolist()

    first = delivered(("random",), 7, 0)
    assert first == delivered(("hwm", "random"), 7, 0)
    assert first != delivered(("random",), 7, 1)
    assert first != delivered(("random",), 8, 0)


@pytest.mark.parametrize(("share", "shortfall"), [(math.inf, 0), (1.25 / 20, 0), (1 / 20, 1000)])
def test_lost_days_are_made_up_as_far_as_the_cap_allows(share, shortfall):
    supply, book = np.full((20, 1), 5000.0), [Demand(10_000, ONE, 0, 19, share)]
    policy = summary_of(supply, book, shock=Shock(ONE, 1, 2, 0.0)).policies["adaptive"]
    assert policy.contracts[0].middle[0] == policy.contracts[0].middle[2] > 0
    assert policy.expected_shortfall == shortfall


def test_a_backlog_moves_another_contract_to_later_days():
    supply = np.full((6, 1), 1e6)
    book = [Demand(2_700_000, ONE, 0, 3), Demand(1_900_000, ONE, 1, 5, 0.5)]
    policy = summary_of(supply, book, shock=Shock(ONE, 0, 0, 0.0)).policies["adaptive"]
    assert policy.expected_shortfall == 0


def test_visits_are_drawn_around_the_expected_traffic_not_the_supply():
    supply, book = np.full((2, 1), 900_000.0), [Demand(1_900_000, ONE, 0, 1)]
    result = simulate_run(supply, supply / 0.9, book, Scenario(("adaptive",), 0, 0.0), 0)
    assert result.delivered.sum() == 1_900_000
    assert (result.z_flow, result.z_flow_within_forecast) == pytest.approx((1_900_000, 1_800_000))


def test_progress_rises_to_one_and_can_cancel():
    supply, book = live_book(5, peak_load=0.5, daily=500)
    scenario, seen = Scenario(ALL[:2], 0, 0.0), []
    simulate_run(supply, supply, book, scenario, 0, seen.append)
    assert (seen[0], seen[-1]) == (0, 1)
    assert all(0 < after - before < 0.1 for before, after in pairwise(seen))

    def cancel(share_done):
        if share_done > 0.5:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        simulate_run(supply, supply, book, scenario, 0, cancel)


def test_a_result_survives_storage():
    supply, book = live_book(6, peak_load=1.1, daily=500)
    result = simulate_run(supply, supply, book, Scenario(ALL[:2], 0, 0.1), 0)
    stored = RunResult.from_bytes(result.to_bytes())
    np.testing.assert_equal(vars(stored), vars(result))
    assert list(map(type, vars(stored).values())) == list(map(type, vars(result).values()))


def test_nothing_is_left_to_compile_after_warming_up():
    warm_up()
    with event.install_recorder("numba:compiler_lock") as compiling:
        for method in Method:
            summary_of(*live_book(7, peak_load=1.1, daily=500), ALL, error=0.1, method=method)
    assert not compiling.buffer


@pytest.mark.parametrize(
    ("policies", "seed", "error", "message"),
    [
        (("optimal-online",), 0, 0, "Unknown policy “optimal-online”"),
        ((), 0, 0, "at least one"),
        (("hwm", "hwm"), 0, 0, "only once"),
        (("hwm",), -1, 0, "seed"),
        (("hwm",), 0, math.nan, "forecast error"),
    ],
)
def test_a_bad_scenario_is_refused(policies, seed, error, message):
    with pytest.raises(InputError, match=message):
        Scenario(policies, seed, error)


def test_a_shock_can_not_make_traffic_negative():
    with pytest.raises(InputError, match="more than all of the traffic"):
        Shock(ONE, 0, 0, -0.1)
