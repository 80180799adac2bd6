import numpy as np
import pytest

from gdplanner.engine.simulation.scenario import Scenario, Shock
from gdplanner.engine.simulation.traffic import Method, arrivals, draw_counts, true_means


def test_the_error_has_no_bias_and_the_size_asked_for():
    rng, scenario = np.random.default_rng(0), Scenario(("adaptive",), 0, 0.2)
    cells = np.array([true_means(np.full((4, 4), 100.0), scenario, rng) for _ in range(4000)])
    assert cells.mean() == pytest.approx(100, rel=0.01)
    assert cells.std() == pytest.approx(20, rel=0.03)
    assert np.corrcoef(cells[:, 0, 0], cells[:, 1, 1])[0, 1] == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize(("first", "last", "hit"), [(1, 2, [1, 2]), (-5, 0, [0]), (-5, -2, [])])
def test_a_shock_hits_its_own_days_and_segments(first, last, hit):
    scenario = Scenario(("adaptive",), 0, 0.0, Shock(np.array([False, True]), first, last, 0.8))
    means = true_means(np.full((4, 2), 10.0), scenario, np.random.default_rng(0))
    assert means.tolist() == [[10, 8 if day in hit else 10] for day in range(4)]


@pytest.mark.parametrize("peak_load", [0, 0.01, 0.5, 3])
def test_both_methods_carry_the_whole_day(peak_load):
    rng = np.random.default_rng(0)
    counts = draw_counts(np.array([90_000.0, 0.0, 10_000.0]), peak_load, rng)
    assert counts.sum(axis=0) == pytest.approx([90_000, 0, 10_000], rel=0.04)
    for method in Method:
        seen = sum(np.bincount(*part, minlength=3) for part in arrivals(counts, method, rng))
        assert seen.tolist() == counts.sum(axis=0).tolist()
