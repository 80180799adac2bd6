from datetime import timedelta

import numpy as np
import pytest

from forecasting.models import PastForecast
from gdplanner.engine.forecast.backtest import Backtest
from gdplanner.engine.forecast.ranges import replayed_weeks
from tests.shop import TODAY, day, import_traffic, traffic_csv, upload_forecast, work

PAGE = "/traffic/track-record/"


def test_without_traffic_there_is_nothing_to_compare(browse):
    assert "nothing to compare yet" in browse("viewer").get(PAGE).text
    upload_forecast()
    work()
    assert "nothing to compare yet" in browse("viewer").get(PAGE).text


def test_a_forecast_is_compared_with_the_whole_weeks_that_came(clock, browse):
    import_traffic(traffic_csv(day(-70), 70))
    work()
    assert browse("viewer").get(PAGE).context["is_replay"]
    clock.shift(timedelta(17))
    import_traffic(traffic_csv(day(0), 17, segments=["US,mobile", "US,desktop", "CA,mobile"]))
    work()

    shown = browse("viewer").get(PAGE).context
    assert not shown["is_replay"]
    assert [score and score.weeks for _, score in shown["by_horizon"]] == [1, 1, None, None]
    by_audience = dict(shown["by_audience"])
    assert by_audience[""].bias == pytest.approx(1 / 3, abs=0.01)
    assert (by_audience["country=US"].in_range, by_audience["country=CA"].below_range) == (1, 1)
    page = browse("viewer").get(PAGE, {"audience": "country=CA"}).text
    assert "country: CA: a week's forecast missed by 100.0%" in page
    assert browse("viewer").get(PAGE, {"replay": 1, "audience": "=="}).context["is_replay"]


def test_an_uploaded_forecast_has_a_record_without_ranges(clock, browse):
    upload_forecast(each=500)
    work()
    upload_forecast(each=1100)
    work()
    assert PastForecast.objects.count() == 1
    clock.shift(timedelta(7))
    import_traffic(traffic_csv(day(0), 7, header="region", segments=["<b>x</b>"], each=4000))
    work()
    by_audience = dict(browse("viewer").get(PAGE).context["by_audience"])
    assert (by_audience[""].leaning, by_audience[""].in_range) == ("10.0% too high", None)
    assert by_audience["country=US"] is None


def test_a_replayed_range_knows_only_the_weeks_before_it():
    def replay(last_actual):
        actual = np.array([[1010.0], [990.0], [last_actual]])
        origins = TODAY.toordinal() + 7 * np.arange(3)
        trials = Backtest(day(21), origins, np.zeros(3, int), np.full((3, 1), 1000.0), actual, None)
        return replayed_weeks(trials, np.ones(1, bool))

    calm, wild = replay(1000), replay(100)
    assert (calm.low == wild.low).all()
    assert calm.low[0] < calm.low[1] < calm.low[2] < 1000
