import numpy as np
import pytest

from benchmarks.policies import books
from gdplanner.engine.policies.adaptive import Adaptive, learned_shares
from gdplanner.engine.policies.base import Period, Visits
from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.reference import Contract
from tests.engine.policies.instances import scores


@pytest.mark.parametrize(
    "make", [books.crowded, books.many_crowds, books.nested, books.attribute_targeted]
)
def test_it_is_within_one_percent_of_hindsight_on_structured_books(make):
    assert scores(make(np.random.default_rng(0)), ["adaptive"], 3)["adaptive"].ratio < 1.01


@pytest.mark.parametrize("shares", ["uniform", "gaussian"])
def test_it_beats_the_papers_policy_on_the_papers_books(shares):
    instance = books.papers(np.random.default_rng(0), shares=shares, degree=10)
    found = scores(instance, ["adaptive", "flow-greedy"], 5)
    assert found["adaptive"].ratio < 1.008 < 1.02 < found["flow-greedy"].ratio


def test_it_learns_that_the_forecast_is_wrong():
    book = [Contract(5000, [0, 1]), Contract(5000, [1, 2])]
    instance, truth = Instance.of([6, 3, 1], book), np.array([0.1, 0.5, 0.4])
    found = scores(instance, ["adaptive", "flow-greedy"], 3, truth)
    assert found["adaptive"].ratio < 1.02 < 1.2 < found["flow-greedy"].ratio


def test_shares_move_only_on_evidence():
    forecast = np.array([0.5, 0.3, 0.2])
    for seen in [0, 0, 0], [510, 285, 205]:
        assert learned_shares(forecast, np.array(seen, float)).tolist() == forecast.tolist()
    seen = np.array([2000.0, 3000.0, 5000.0])
    assert learned_shares(forecast, seen) == pytest.approx([0.2, 0.3, 0.5], abs=0.002)


def test_a_hopeless_contract_does_not_blind_it_to_the_others():
    book = [Contract(10**12, [2]), Contract(1000, [0, 1]), *[Contract(100, [0])] * 10]
    policy = Adaptive(Instance.of([1, 1, 1], book), np.random.default_rng(0), Period(3100))
    policy.serve(Visits.singly(np.tile(np.arange(3, dtype=np.int32), 1030)))
    assert not policy.ledger.left[1:].any()
