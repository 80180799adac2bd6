"""The weekday pattern and the level, and what must not disturb them."""

from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

from gdplanner import limits
from gdplanner.engine.forecast.backtest import backtest
from gdplanner.engine.forecast.margin import suggested_margin
from gdplanner.engine.forecast.model import forecast
from gdplanner.engine.forecast.ranges import value_ranges
from gdplanner.engine.traffic import Traffic
from gdplanner.errors import InputError
from tests.engine.forecast.helpers import (
    LAST_DAY,
    WEEK,
    ahead,
    levels,
    noisy,
    rates,
    traffic,
    without,
)


@pytest.mark.parametrize("days", [10, 14, 28, 100, 400, 1000])
def test_the_week_repeats(days):
    history = traffic(rates(days))

    supply = ahead(history, 7)

    assert supply.segments is history.segments
    assert supply.counts[:, 0] == approx(10_000 * WEEK, rel=0.03)


def test_one_day_is_enough():
    assert ahead(traffic(np.array([[70.0, 0]])), 9).counts.tolist() == [approx([70, 0])] * 9


def test_weekdays_not_yet_seen_are_like_the_quietest():
    assert ahead(traffic(rates(4)), 3).counts[:, 0] == approx([5_000] * 3, rel=0.1)


def test_a_large_segment_keeps_its_own_week():
    counts = rates(84, [10_000] * 6)
    counts[:, 0] = 10_000 * np.tile(WEEK[::-1], 12)

    assert ahead(traffic(noisy(counts)), 7).counts[:, 0] == approx(10_000 * WEEK[::-1], rel=0.05)


def test_sparse_segments_follow_their_parents_and_add_up():
    counts = noisy(rates(140, [0.2] * 400))

    expected = ahead(traffic(counts), 7).counts

    assert expected.sum() == approx(400 * 0.2 * 7, rel=0.06)
    alive = expected[:, expected.any(axis=0)]
    assert np.quantile(alive[6] / alive[0], [0.05, 0.95]) == approx(0.5 / 1.2, rel=0.25)


@pytest.mark.parametrize("noise", [0, 0.03])
@pytest.mark.parametrize(
    ("days", "factor"),
    [
        (slice(-1, None), 20),
        (slice(-6, -3), 20),
        (slice(-25, -14), 5),
        (slice(-1, None), 0.4),  # the last day is not over
        (slice(-5, -3), 0),
        (slice(-2, None), 0),
        (slice(-40, -15), 0),
    ],
)
def test_spikes_and_outages_leave_no_trace(days, factor, noise):
    counts = rates(84, [10_000, 300])
    counts = noisy(counts, noise=noise) if noise else counts
    counts[days] *= factor

    assert levels(counts) == approx([10_000, 300], rel=0.04)


@pytest.mark.parametrize("days", [10, 14, 21, 84])
def test_a_spike_in_one_segment_is_not_sold(days):
    counts = noisy(rates(days, [1_000_000, 1_000, 0]))
    counts[-3, 1:] = 20_000

    _, spiked, one_off = levels(counts)

    assert spiked == approx(1_000, rel=0.05)
    assert one_off < 1


@pytest.mark.parametrize("days", [2, 9, 16])
def test_a_partial_last_day_in_a_short_history(days):
    counts = np.full((days, 1), 1_000.0)
    counts[-1] = 200

    assert levels(counts) == approx([1_000])


def test_missing_days_are_not_empty_days():
    history = without(traffic(noisy(rates(84))), [*range(60, 72), 75, 80, 82])

    assert ahead(history).counts.mean() == approx(10_000, rel=0.03)


def test_days_left_out_are_as_good_as_missing():
    counts = noisy(rates(84))
    counts[-30:-2] *= 3
    history = traffic(counts)

    expected = ahead(history, left_out=history.dates[-30:-2]).counts

    assert expected == approx(ahead(without(history, slice(-30, -2))).counts)
    assert expected.mean() == approx(10_000, rel=0.03)


def test_traffic_after_a_long_gap_replaces_what_came_before():
    counts = noisy(rates(400))
    counts[-7:] *= 3

    assert ahead(without(traffic(counts), slice(60, -7))).counts.mean() == approx(30_000, rel=0.05)


def test_weekly_totals_are_not_taken_for_days():
    history = without(traffic(np.full((70, 1), 7_000.0)), [d for d in range(70) if d % 7])

    assert ahead(history).counts.sum() == approx(28_000)


@pytest.mark.parametrize("days_ago", [5, 9, 14, 21, 35])
def test_a_fall_is_believed_within_days(days_ago):
    counts = noisy(rates(120, [10_000, 1_000_000]))
    counts[-days_ago:, 0] /= 2

    assert levels(counts) == approx([5_000, 1_000_000], rel=0.06)


def test_a_fall_that_only_shows_in_the_sum_is_believed():
    counts = rates(120, [2] * 300)
    counts[-5:] /= 2

    assert levels(noisy(counts)).sum() == approx(300, rel=0.1)


@pytest.mark.parametrize(("days_ago", "least", "most"), [(5, 1, 1.05), (28, 1.85, 2)])
def test_a_rise_has_to_last(days_ago, least, most):
    counts = rates(120)
    counts[-days_ago:] *= 2

    assert least - 0.02 <= levels(noisy(counts))[0] / 10_000 <= most


@pytest.mark.parametrize(("level", "days_ago"), [(1_000, 4), (1_000, 30), (1, 14), (0.05, 60)])
def test_a_dead_segment_gives_no_supply(level, days_ago):
    counts = noisy(rates(200, [100_000, level]))
    counts[-days_ago:, 1] = 0

    assert levels(counts)[1] == 0


@pytest.mark.parametrize("days_ago", [10, 21, 60])
def test_a_new_segment_counts_from_its_first_day(days_ago):
    counts = noisy(rates(200, [1_000_000, 1_000]))
    counts[:-days_ago, 1] = 0

    assert levels(counts)[1] == approx(970, rel=0.05)


def test_growth_is_not_carried_forward():
    counts = noisy(rates(500) * np.geomspace(0.05, 1, 500)[:, np.newaxis])

    weeks = ahead(traffic(counts), 728).counts.reshape(-1, 7).mean(axis=1)

    assert 6_000 < np.median(weeks) < weeks.max() < 10_000


def test_a_steady_shift_between_segments_goes_on_and_adds_nothing():
    share = np.linspace(0.3, 0.6, 700)[:, np.newaxis]
    counts = rates(700) * np.hstack([share, 1 - share])

    last_month = ahead(traffic(counts), 119).counts[-28:].mean(axis=0)

    assert 0.605 < last_month[0] / last_month.sum() < 0.65
    assert last_month.sum() == approx(10_000, rel=0.02)


def test_a_decline_goes_on_but_not_for_ever():
    counts = noisy(rates(200) * np.geomspace(1.5, 1, 200)[:, np.newaxis])

    assert 7_000 < ahead(traffic(counts), 728).counts[-28:].mean() < 9_000


def test_a_history_that_ended_long_ago_gives_less():
    monday = LAST_DAY + timedelta(1 + 7 * 52 * 9)

    supply = forecast(traffic(rates(100)), monday, 7)

    assert supply.counts[:, 0] == approx(8_000 * WEEK, rel=0.01)


def test_the_first_day_may_lie_within_the_history():
    history = traffic(noisy(rates(60)))

    supply = forecast(history, LAST_DAY - timedelta(6), 14)

    assert supply.counts[:7, 0] == approx(10_000 * WEEK, rel=0.03)
    assert supply.counts[7:] == approx(ahead(history, 7).counts)


def test_refusals(monkeypatch):
    history = traffic(rates(3, [5, 5]))
    months = Traffic(history.segments, tuple(date(2026, m, 1) for m in (1, 2, 3)), history.counts)
    monkeypatch.setattr(limits, "SEGMENT_DAYS", 99)

    for cause, refused in {
        "1 to 730 days": lambda: ahead(history, 731),
        "of 0 days": lambda: ahead(history, 0),
        "99 segment-days": lambda: ahead(history, 50),
        "No day of the history": lambda: ahead(history, left_out=history.dates),
        "end of the calendar": lambda: forecast(history, date.max, 2),
        "monthly totals": lambda: ahead(months),
    }.items():
        with pytest.raises(InputError, match=cause):
            refused()


@pytest.mark.filterwarnings("error")
@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    seed=st.integers(0, 1_000),
    days=st.sampled_from([1, 2, 3, 8, 15, 30, 90, 366, 740]),
    last=st.dates(date(2020, 1, 1), date(2030, 1, 1)),
    scale=st.sampled_from([0, 1e-3, 1, 1e3, 1e12]),
    empty=st.sampled_from([0, 0.5, 0.97]),
    missing=st.sampled_from([0, 0.3, 0.9]),
)
def test_any_history_gives_figures_within_reason(seed, days, last, scale, empty, missing):
    rng = np.random.default_rng(seed)
    counts = scale * rng.lognormal(0, 2, (days, 3)) * (rng.random((days, 3)) >= empty)
    history = without(traffic(counts, last), np.flatnonzero(rng.random(days - 1) < missing))

    supply, trials = ahead(history, 730), backtest(history)
    ranges = value_ranges(supply, trials, 1)

    assert (supply.counts >= 0).all()
    assert (supply.counts.mean(axis=0) <= 1.001 * history.counts.max(axis=0)).all()
    assert ((ranges.low >= 0) & (ranges.low <= ranges.expected)).all()
    assert ((ranges.expected <= ranges.high) & np.isfinite(ranges.high)).all()
    assert 0 <= (suggested_margin(trials, history.segments) or 0) <= 0.5
