import numpy as np
import pytest

from gdplanner.engine.simulation.result import RunResult
from gdplanner.engine.simulation.run import simulate_run
from gdplanner.engine.simulation.scenario import LIVE_POLICIES, Scenario, Shock
from gdplanner.engine.simulation.summary import summarise
from tests.engine.deal_oracle import Market


def run(market, book, policies=("adaptive",), shock=None):
    counts, demands = market.supply.counts, list(map(market.demand, book))
    result = simulate_run(counts, counts, demands, Scenario(policies, 1, 0.0, shock), 0)
    return RunResult.from_bytes(result.to_bytes())


@pytest.mark.parametrize("seed", range(8))
def test_every_term_is_honoured_and_the_plan_is_delivered(seed):
    market = Market(seed, days=9, size=10**7)
    book = [market.deal((0.2, 0.9)[seed % 2]) for _ in range(7)]
    result = run(market, book, tuple(LIVE_POLICIES) if seed < 2 else ("adaptive",))
    plan = market.plan(book)
    claims = plan.forecast / np.maximum(100, market.claimed(book))
    for policy in result.policies:
        for index, (terms, demand) in enumerate(zip(book, plan.demands, strict=True)):
            by_day, most = np.zeros((2, 9))
            by_day[demand.days_within(9)] = result.by_day(policy, index)
            each = claims * terms.share if terms.share else plan.supply * min(1, demand.reach)
            for day, segment in market.cells(terms):
                most[day] += each[day, segment]
            assert (by_day <= most * 1.005).all()
            assert not terms.share or by_day == pytest.approx(most, rel=0.005)
    standard = sum(result.by_day("adaptive", i).sum() for i, t in enumerate(book) if not t.share)
    assert standard == pytest.approx(plan.figures.demand - plan.figures.undeliverable, rel=0.01)
    assert (result.delivered.sum(axis=1) <= result.traffic).all()


def test_a_sponsorship_is_not_short_when_traffic_falls():
    market = Market(3, size=10**6)
    sponsorship = market.deal(0, sponsored=1)
    result = run(market, [sponsorship], shock=Shock(np.ones(6, bool), 0, 9, 0.5))
    [contract] = summarise([result]).policies["adaptive"].contracts
    assert contract.chance_full == 1
    assert contract.goal == pytest.approx(market.demand(sponsorship).goal / 2, rel=0.01)
