"""The forecast of a large report, against the rates that the report was drawn from."""

import itertools
from datetime import date, timedelta

import numpy as np
import pytest

from benchmarks.reports import ATTRIBUTES, Publisher
from gdplanner.engine.counts import Factored, Sparse, cells
from gdplanner.engine.forecast.adjustments import Adjustment, adjusted
from gdplanner.engine.forecast.backtest import Backtest, backtest
from gdplanner.engine.forecast.model import any_forecast
from gdplanner.engine.segments import Segments
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.traffic import Supply, Traffic

TODAY, DAYS = date(2031, 3, 3), 56
TRUTH = Publisher.generate(1, units=120, countries=60, daily=3e5)
SEGMENTS = Segments.gather(ATTRIBUTES, itertools.product(*TRUTH.names))[0]
SMALL_UNIT = int(TRUTH.rates.sum(axis=(1, 2)).argmin())


def true_rates(first_day, days):
    return np.array([TRUTH.on(first_day + timedelta(day)) for day in range(days)])


def history(rates=None):
    dates = tuple(TODAY - timedelta(DAYS - day) for day in range(DAYS))
    rates = true_rates(dates[0], DAYS) if rates is None else rates
    counts = np.random.default_rng(0).poisson(rates).reshape(DAYS, -1)
    return Traffic(SEGMENTS, dates, Sparse.of_table(counts * 1.0))


@pytest.fixture(scope="module")
def year():
    return any_forecast(history(), TODAY, 365)


@pytest.mark.parametrize("attribute", [0, 1])
@pytest.mark.parametrize("first", [7, 330])
def test_every_unit_and_country_is_matched_closely_and_hardly_ever_above(year, attribute, first):
    truth = true_rates(year.day(first), 28).reshape(28, -1)

    ours, true = (
        SEGMENTS.sum_by_value(attribute, table).sum(axis=0)
        for table in (year.counts[first : first + 28] * 0.95, truth)
    )

    assert isinstance(year.counts, Factored)
    assert true.min() < 1e-3 * true.sum()
    assert (ours / true).min() >= 0.9
    assert (ours / true).max() <= 1.05


def test_a_small_country_keeps_its_own_weekend(year):
    country = np.flatnonzero(TRUTH.by_weekday[4, 0] < TRUTH.by_weekday[0, 0])[-1]

    week = year.counts[14:21] @ (SEGMENTS.codes[:, 1] == country)

    assert week == pytest.approx(true_rates(TODAY, 7)[:, :, country].sum(axis=(1, 2)), rel=0.12)
    assert week[4] < 0.9 * week[6]


@pytest.mark.parametrize("left", [0, 0.5])
@pytest.mark.parametrize("unit", [SMALL_UNIT, int(TRUTH.rates.sum(axis=(1, 2)).argsort()[-10])])
def test_a_unit_that_has_fallen_or_gone_is_not_sold_at_its_old_size(unit, left):
    rates = true_rates(TODAY - timedelta(DAYS), DAYS)
    rates[-14:, unit] *= left

    supply = any_forecast(history(rates), TODAY, 28)

    matched = 0.95 * (supply.counts @ (SEGMENTS.codes[:, 0] == unit)).sum()
    assert 0.8 * left <= matched / true_rates(TODAY, 28)[:, unit].sum() <= 1.05 * left


def test_adjustments_change_the_same_cells_as_in_a_dense_forecast(year):
    end = year.since(year.day(355))
    changes = [
        Adjustment(Targeting.from_text(text).match(SEGMENTS), end.day(first), end.day(6), factor)
        for text, first, factor in [("ad_unit^=Section 1", -9, 1.4), ("device=mobile", 4, 0)]
    ]
    dense = Supply(SEGMENTS, end.first_day, cells(end.counts))

    assert np.allclose(cells(adjusted(end, changes).counts), adjusted(dense, changes).counts)


def test_the_backtest_is_stored_compact_and_counts_what_happened():
    past = history()

    trials = Backtest.from_arrays(backtest(past).to_arrays())

    assert isinstance(trials.expected, Factored)
    assert cells(trials.actual[-1:])[0].tolist() == past.counts[-7:].sum(axis=0).tolist()
    assert abs(trials.accuracy().bias) < 0.01
    assert trials.accuracy().error == pytest.approx(trials.accuracy().baseline_error, rel=0.2)
