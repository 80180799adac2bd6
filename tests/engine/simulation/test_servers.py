import numpy as np
import pytest

from gdplanner.engine.simulation.run import simulate_run
from gdplanner.engine.simulation.scenario import Scenario, Shock
from gdplanner.engine.simulation.servers import SERVERS
from tests.engine.chance.books import scenarios_for
from tests.engine.simulation.books import live_book, summary_of


def test_curves_deliver_what_lines_on_their_own_miss():
    short = np.zeros(3)
    for seed in range(4):
        summary = summary_of(*live_book(seed, peak_load=0.95, daily=1e6), SERVERS)
        short += [policy.expected_shortfall for policy in summary.policies.values()]

    even, front_loaded, curves = short
    assert curves < 0.7 * min(even, front_loaded)


@pytest.mark.parametrize("run", [0, 1, 77])
def test_a_run_gets_the_scenario_with_its_number(run):
    supply, book = live_book(1, peak_load=0.5, daily=1e8)
    scenarios = scenarios_for(supply)
    halved = Scenario(("server-curves",), 0, 0.9, Shock(np.ones(24, bool), 0, 99, 0.5))

    result = simulate_run(supply, supply, book, halved, run, scenarios=scenarios)

    assert result.traffic == pytest.approx(scenarios.traffic(run).sum() / 2, rel=1e-3)
