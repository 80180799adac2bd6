import numpy as np
import pytest
from scipy.optimize import LinearConstraint, minimize

from gdplanner.engine.policies import shale
from gdplanner.engine.policies.filling import z_flow
from gdplanner.engine.policies.hwm import HighWaterMark
from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.reference import Contract
from tests.engine.policies.instances import random_instance, traced

RNG = np.random.default_rng(0)
# Chen et al.: male, male in WA, male in CA, CA, NV, other. The contracts: male, CA, everyone.
SUPPLY = np.array([400, 400, 100, 100, 500, 300]) * 1000.0
BOOK = [Contract(200_000, [0, 1, 2]), Contract(200_000, [2, 3]), Contract(10**6, range(6))]


def test_hwm_gives_the_published_rates():
    instance = Instance.of(SUPPLY, BOOK)
    published = np.array([1 / 4, 1, 5 / 8])[instance.graph.contract_of]
    assert HighWaterMark(instance, RNG).rates(SUPPLY) == pytest.approx(published)


def test_hwm_gives_a_rate_of_one_where_supply_runs_out():
    instance = Instance.of([1], [Contract(60, [0]), Contract(60, [0])])
    assert HighWaterMark(instance, RNG).rates(np.array([100.0])) == pytest.approx([0.6, 1])


def test_hwm_serves_at_its_rates_in_order_and_leaves_the_rest_unsold():
    # The last contract sets Z_flow at 40,000, so the first two have the rates 0.5 and 0.25.
    book = [Contract(5000, [0]), Contract(2500, [0]), Contract(30_000, [1])]
    _, pages = traced(Instance.of([1, 3], book), "hwm", [0, 1, 1, 1] * 11_000)
    shown = [pages[:10_000:4].count(page) / 2500 for page in ([0], [1], [])]
    assert shown == pytest.approx([0.5, 0.25, 0.25], abs=0.03)


def quadratic_optimum(instance, supply):
    """By edge: the rates nearest to representative that meet every goal."""
    graph = instance.graph
    offered = supply[graph.type_of]
    theta = (instance.goals / graph.sum_by_contract(offered))[graph.contract_of]
    of_contract = graph.contract_of == np.arange(graph.contracts)[:, None]
    of_type = graph.type_of == np.arange(graph.types)[:, None]
    weight = offered / theta / supply.sum()
    found = minimize(
        lambda x: weight @ (x - theta) ** 2 / 2,
        theta,
        jac=lambda x: weight * (x - theta),
        bounds=[(0, None)] * len(theta),
        constraints=[
            LinearConstraint(of_contract * offered / instance.goals[:, None], lb=1),
            LinearConstraint(of_type.astype(float), ub=1),
        ],
        method="SLSQP",
        tol=1e-13,
    )
    assert found.success
    return found.x, theta


@pytest.mark.parametrize("seed", range(8))
def test_shale_converges_to_the_quadratic_programme(seed, monkeypatch):
    instance = random_instance(seed, types=6, contracts=6, most=500)
    instance = Instance(instance.graph, instance.goals + 50, (instance.shares + 0.01) / 1.06)
    supply = 1.03 * z_flow(instance) * instance.shares
    best, representative = quadratic_optimum(instance, supply)
    assert np.abs(best - representative).max() > 0.01, "the supply must bind, or this is no test"

    def error_after(rounds):
        monkeypatch.setattr(shale, "ROUNDS", rounds)
        return np.abs(shale.Shale(instance, RNG).rates(supply) - best).max()

    assert error_after(shale.ROUNDS) < error_after(0)
    assert error_after(2000) < 1e-4
