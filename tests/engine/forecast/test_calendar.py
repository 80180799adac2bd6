"""The shape of the year, and holidays."""

from datetime import date

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from gdplanner.engine.forecast.occasions import YEAR_END, occasion
from tests.engine.forecast.helpers import LAST_DAY, ahead, dates_until, noisy, rates, traffic


def wave(dates):
    return np.array([[1 + 0.3 * np.sin(2 * np.pi * day.toordinal() / 365.25)] for day in dates])


def weekly(counts):
    return counts.reshape(-1, 7, counts.shape[1]).mean(axis=1)


def expected_on(day, days, changes, last=LAST_DAY):
    """As a share of a working day, after a history in which some days were multiplied."""
    counts = noisy(rates(days, last=last))
    for changed, factor in changes.items():
        counts[dates_until(days, last).index(date.fromisoformat(changed))] *= factor
    supply = ahead(traffic(counts, last), 365)
    return supply.counts[supply.index(date.fromisoformat(day)), 0] / 12_000


@pytest.mark.parametrize(("days", "tolerance"), [(365, 0.16), (500, 0.1), (800, 0.07)])
def test_the_year_repeats(days, tolerance):
    last = date(2027, 10, 24)
    truth = rates(days + 364, last=last) * wave(dates_until(days + 364, last))

    expected = ahead(traffic(noisy(truth[:days])), 364).counts

    errors = np.abs(weekly(expected) / weekly(truth[days:]) - 1)
    assert np.quantile(errors, 0.95) < 1.5 * tolerance
    assert errors.mean() < tolerance


def test_one_audience_may_have_a_season_of_its_own():
    last = date(2027, 10, 24)
    truth = rates(800 + 364, [10_000] * 4, last)
    truth[:, ::2] *= wave(dates_until(800 + 364, last))

    expected = ahead(traffic(noisy(truth[:800])), 364).counts

    assert np.abs(weekly(expected) / weekly(truth[800:]) - 1).mean(axis=0).max() < 0.05


@pytest.mark.parametrize("days", [400, 800])
@pytest.mark.parametrize("factor", [0.5, 2])
def test_a_step_last_year_does_not_repeat(days, factor):
    counts = rates(days)
    counts[:-340] *= factor

    assert np.median(weekly(ahead(traffic(noisy(counts)), 91).counts)) == approx(10_000, rel=0.08)


def test_a_busy_month_in_one_of_two_years_does_not_repeat():
    counts = rates(800)
    counts[-340:-300] *= 2

    assert weekly(ahead(traffic(noisy(counts)), 91).counts).max() < 10_400


@pytest.mark.parametrize(
    ("day", "days", "changes", "share"),
    [
        ("2026-12-25", 400, {"2025-12-25": 0.2}, 0.2),
        ("2026-12-25", 400, {}, 1),  # the history shows that it is no holiday here
        ("2026-12-25", 100, {}, 0.5 / 1.2),  # until it can, it is like a Sunday
        ("2027-03-29", 400, {"2026-04-06": 0.5}, 0.5),  # Easter Monday moves
        ("2027-04-06", 400, {"2026-04-06": 0.5}, 1),
        ("2026-11-27", 400, {"2025-11-28": 3}, 2),  # one Black Friday is half believed
        ("2026-11-27", 800, {"2025-11-28": 3, "2024-11-29": 2.5}, 2.5),
        ("2027-03-10", 400, {"2026-03-10": 0.3}, 1),  # an outage
        ("2027-03-10", 400, {"2026-03-10": 5}, 1),  # a scoop
        ("2027-03-10", 800, {"2026-03-10": 0.3, "2025-03-10": 0.4}, 0.4),  # a local holiday
    ],
)
def test_holidays(day, days, changes, share):
    assert expected_on(day, days, changes) == approx(share, rel=0.07)


def test_the_end_of_the_year_does_not_set_the_level():
    last = date(2027, 1, 3)
    changes = {str(day): 0.6 for day in dates_until(13, last)}

    assert expected_on("2027-01-13", 90, changes, last) == approx(1, rel=0.04)


@pytest.mark.parametrize(
    ("day", "days", "changes", "share"),
    [
        # An outage on a listed day is no deeper a holiday than a Sunday is.
        ("2027-07-14", 400, {"2026-07-14": 0.05}, 0.5 / 1.2),
        # One that began the day before is none at all.
        ("2027-07-14", 400, {"2026-07-13": 0.5, "2026-07-14": 0.5}, 1),
        ("2027-07-14", 800, {"2026-07-14": 0.5}, 1),  # nor one that the other year lacks
        ("2027-02-15", 400, {"2026-02-16": 0.5}, 1),  # nor one American holiday alone
        ("2027-02-15", 400, dict.fromkeys(["2025-11-27", "2026-01-19", "2026-02-16"], 0.5), 0.5),
    ],
)
def test_an_outage_is_no_holiday(day, days, changes, share):
    assert expected_on(day, days, changes) == approx(share, rel=0.07)


@pytest.mark.parametrize("seed", range(5))
def test_noise_on_a_listed_day_is_no_holiday(seed):
    supply = ahead(traffic(noisy(rates(400), seed, noise=0.08)), 364)

    days = [d for d in map(supply.day, range(364)) if d.weekday() < 5]
    rows = [supply.index(d) for d in days if occasion(d.toordinal()) not in YEAR_END]
    assert supply.counts[rows].min() > 0.8 * 12_000
