"""The backtest, and the ranges and margin that come from it."""

import io
from datetime import timedelta

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from gdplanner.engine.forecast.backtest import Backtest, backtest
from gdplanner.engine.forecast.margin import suggested_margin
from gdplanner.engine.forecast.model import forecast
from gdplanner.engine.forecast.ranges import audience_ranges, value_ranges
from gdplanner.tables.traffic import read_traffic
from tests.engine.forecast.helpers import LAST_DAY, ahead, noisy, rates, traffic, without
from tests.tables.helpers import PUBLIC, public


def wandering(days, levels, step, seed=0):
    walk = np.random.default_rng(seed).normal(0, step, (days, len(levels))).cumsum(axis=0)
    return noisy(rates(days, levels) * np.exp(walk), seed, noise=0.1)


def test_a_trial_knows_nothing_of_its_future():
    counts = rates(28)
    counts[21:] *= 2

    trials = backtest(traffic(counts))

    assert trials.weeks_ahead.tolist() == [0, 1, 0]
    assert trials.expected[:, 0] == approx([70_000] * 3, rel=0.01)
    assert trials.actual[:, 0] == approx([70_000, 140_000, 140_000])
    accuracy = trials.accuracy()
    assert (accuracy.error, accuracy.baseline_error, accuracy.bias) == approx(
        (0.4, 0.4, -0.4), 0.01
    )


def test_accuracy_by_audience():
    counts = rates(70, [10_000, 10_000, 0])
    counts[30, 1] *= 10

    trials = backtest(traffic(counts))

    steady, spiked, empty = (trials.accuracy(np.arange(3) == n) for n in range(3))
    assert steady.error < 0.01
    assert 0.05 < spiked.error < 0.7 * spiked.baseline_error
    assert empty is None


def test_missing_and_left_out_days_are_no_errors():
    counts = rates(70)
    counts[50] *= 10
    history = without(traffic(counts), [40, 60])

    assert backtest(history, left_out=[LAST_DAY - timedelta(19)]).accuracy().error < 0.01


def test_a_short_history_has_a_range_but_no_verdict():
    history = traffic(rates(10))

    trials = backtest(history)

    assert (trials.accuracy(), suggested_margin(trials, history.segments)) == (None, None)
    ranges = audience_ranges(ahead(history, 7), trials, np.array([True]))
    assert 0.7 * 70_000 < ranges.low[0] < 0.95 * 70_000


@pytest.mark.parametrize(("level", "step"), [(3, 0), (10_000, 0), (10_000, 0.03)])
def test_four_weeks_in_five_fall_inside_the_range(level, step):
    counts = wandering(168, [level] * 150, step)
    history = traffic(counts[:140], LAST_DAY - timedelta(28))

    ranges = value_ranges(ahead(history), backtest(history), 0)

    actual = counts[140:].reshape(4, 7, -1).sum(axis=1)
    assert 0.7 <= ((ranges.low <= actual) & (actual <= ranges.high)).mean() <= 0.9


def test_any_audience_has_a_range_that_widens_with_time():
    history = traffic(wandering(140, [10_000] * 4, 0.01))
    supply, trials = ahead(history, 80), backtest(history)

    ranges = audience_ranges(supply, trials, np.array([True, False, True, False]))

    assert ranges.week_starts == [LAST_DAY + timedelta(1 + 7 * week) for week in range(12)]
    assert ranges.expected[-1] == approx(supply.counts[77:, ::2].sum())
    assert ranges.low == approx(value_ranges(supply, trials, 1).low[:, 0])
    shares = ranges.low / ranges.expected
    later = forecast(history, LAST_DAY + timedelta(1_000), 7)
    stale = audience_ranges(later, trials, np.array([True, False, True, False]))
    assert 0 < stale.low[0] / stale.expected[0] < shares[10] < shares[0] < 1
    assert not audience_ranges(supply, trials, np.zeros(4, bool)).high.any()


def test_the_margin_grows_with_the_errors():
    histories = [traffic(wandering(200, [10_000] * 20, step)) for step in (0, 0.03)]

    steady, restless = (suggested_margin(backtest(h), h.segments) for h in histories)

    assert 0.02 <= steady <= 0.04
    assert 0.08 <= restless <= 0.25


def test_a_backtest_can_be_stored():
    trials, stored = backtest(traffic(noisy(rates(50)))), io.BytesIO()
    np.savez(stored, allow_pickle=False, **trials.to_arrays())

    loaded = Backtest.from_arrays(np.load(io.BytesIO(stored.getvalue())))

    assert (loaded.last_day, loaded.accuracy()) == (LAST_DAY, trials.accuracy())


@public
@pytest.mark.parametrize(
    "name", ["usagov/agency_browser_os_daily.csv", "itwiki/access_referrer_daily.csv"]
)
def test_it_beats_the_four_week_mean_on_public_traffic(name):
    accuracy = backtest(read_traffic(PUBLIC / name, name).traffic).accuracy()

    assert accuracy.error < accuracy.baseline_error
