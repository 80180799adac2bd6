from datetime import timedelta

import numpy as np
import pytest

from gdplanner.engine.forecast.adjustments import Adjustment, adjusted
from gdplanner.errors import InputError
from tests.engine.forecast.helpers import traffic

SUPPLY = traffic(np.full((3, 2), 10.0)).as_supply()


def adjustment(audience, first, last, factor):
    return Adjustment(np.array(audience, bool), SUPPLY.day(first), SUPPLY.day(last), factor)


def test_adjustments_multiply_within_their_audience_and_days():
    changes = [
        adjustment([1, 0], -5, 1, 2),
        adjustment([1, 1], 1, 9, 1.5),
        adjustment([1, 1], -4, -2, 0),
    ]

    assert adjusted(SUPPLY, changes).counts.tolist() == [[20, 10], [30, 15], [15, 15]]
    assert (SUPPLY.counts == 10).all()


@pytest.mark.parametrize(("days", "factor"), [(-1, 1), (0, -0.1), (0, np.nan), (0, np.inf)])
def test_nonsense_is_refused(days, factor):
    with pytest.raises(InputError):
        Adjustment(np.ones(2, bool), SUPPLY.first_day, SUPPLY.first_day + timedelta(days), factor)
