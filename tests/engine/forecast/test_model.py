from datetime import date, timedelta

import numpy as np
import pytest

from gdplanner.engine.forecast.model import forecast
from gdplanner.engine.segments import Segments
from gdplanner.engine.traffic import Traffic
from gdplanner.errors import InputError

MONDAY = date(2026, 1, 5)


def history(counts):
    dates = tuple(MONDAY + timedelta(day) for day in range(len(counts)))
    return Traffic(Segments.gather([], [()])[0], dates, np.array(counts, float)[:, None])


def test_the_week_repeats():
    week = [1000, 1000, 1000, 1000, 1000, 500, 500]

    supply = forecast(history(week * 4), MONDAY + timedelta(33), 3)

    assert supply.counts[:, 0] == pytest.approx([500, 500, 1000], rel=0.02)


def test_the_horizon_has_a_limit():
    with pytest.raises(InputError, match="730 days"):
        forecast(history([5]), MONDAY, 731)
