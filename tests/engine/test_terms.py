from datetime import date

import numpy as np
import pytest

from gdplanner.engine.segments import Segments
from gdplanner.engine.terms import Terms
from gdplanner.engine.traffic import Supply

SUPPLY = Supply(Segments.gather([], [[]])[0], date(2031, 3, 1), np.ones((10, 1)))
TERMS = Terms(1000, date(2031, 3, 1), date(2031, 3, 10))


@pytest.mark.parametrize(
    ("today", "delivered", "remaining", "cap"),
    [
        (date(2031, 2, 1), 0, 1000, 125),
        (date(2031, 3, 6), 500, 500, 125),
        (date(2031, 3, 6), 200, 800, 200),  # behind: it may catch up
        (date(2031, 3, 6), 900, 100, 125),  # ahead: the cap stays as signed
        (date(2031, 3, 6), 1200, 0, 0),
        (date(2031, 3, 11), 0, 0, 0),
    ],
)
def test_a_running_contract_asks_for_what_is_left(today, delivered, remaining, cap):
    demand = TERMS.demand(SUPPLY, today=today, delivered=delivered)
    assert (demand.goal, demand.daily_cap) == (remaining, pytest.approx(cap))
