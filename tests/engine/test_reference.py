import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from gdplanner.engine import reference
from gdplanner.engine.plan import solve
from gdplanner.engine.reference import Contract
from gdplanner.engine.terms import Demand
from gdplanner.errors import InputError


@pytest.mark.parametrize("seed", range(8))
def test_one_day_gives_the_papers_figures(seed):
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 1000, 15).tolist()
    contracts = [
        Contract(int(rng.integers(1, 500)), rng.choice(15, 3, replace=False).tolist())
        for _ in range(8)
    ]
    demands = [Demand(c.goal, np.isin(range(15), c.types), 0, 0) for c in contracts]

    z_flow = reference.z_flow(weights, contracts)
    plan = reference.algorithm_1(weights, contracts)

    assert solve(np.array([weights], float), demands).figures.z_flow == round(float(z_flow), 2)
    assert plan.z_hat <= math.ceil(z_flow)
    by_contract, by_type = Counter(), Counter()
    for (i, j), impressions in plan.planned.items():
        by_contract[i] += impressions
        by_type[j] += impressions
    assert [by_contract[i] for i in range(8)] == [c.goal for c in contracts]
    for j, impressions in by_type.items():
        assert impressions <= math.ceil(Fraction(plan.z_hat * weights[j], sum(weights)))


def test_rounding_up_lets_z_hat_fall_below_the_total_goal():
    assert reference.algorithm_1([0.1] * 10, [Contract(20, range(10))]).z_hat == 11


def test_a_contract_with_no_traffic_is_refused():
    with pytest.raises(InputError, match="Contract 1 targets no type"):
        reference.algorithm_1([1, 0], [Contract(1, [0]), Contract(1, [1])])
