from dataclasses import replace

import numpy as np
import pytest

from gdplanner.engine.availability import availability
from gdplanner.engine.caps import FrequencyCap, Period
from gdplanner.engine.frequencies import Frequencies, merged
from gdplanner.engine.plan import solve
from gdplanner.engine.terms import Demand, Terms
from gdplanner.errors import InputError
from tests.engine.deal_oracle import FIRST
from tests.engine.visitors import serve

ONE = np.ones(1, bool)


def population(shape, visitors=20_000):
    """The ads that each visitor sees."""
    rng = np.random.default_rng(1)
    return {
        "geometric": rng.geometric(0.25, visitors),
        "lognormal": np.ceil(rng.lognormal(0.6, 1.3, visitors)).astype(int),
        "power law": np.minimum(rng.zipf(2.0, visitors), 2000),
    }[shape]


def table_of(ads):
    counts, visitors = np.unique(ads, return_counts=True)
    return Frequencies.from_rows(zip(["day"] * len(counts), counts, visitors, strict=True))


def capped(frequencies, count, cells=1):
    if count is None:
        return Demand(0, ONE, 0, 0)
    ends, limits = frequencies.limits(FrequencyCap(count).planned(1), cells)
    return Demand(0, ONE, 0, 0, class_ends=ends, class_limits=limits)


def sold_in_turn(frequencies, impressions, caps, parts):
    """Each line buys that part of what the earlier ones leave available."""
    book = []
    for cap, part in zip(caps, parts, strict=True):
        demand = capped(frequencies, cap)
        room = availability(solve(np.full((1, 1), impressions), book), demand)
        book.append(replace(demand, goal=int(room.available * part)))
    return [demand.goal for demand in book]


SHAPES = ["geometric", "lognormal", "power law"]
BOOKS = [
    ([1], [1]),
    ([1, 1], [1, 1]),
    ([3, 1, None], [0.6, 1, 1]),
    ([1, 2, 3], [0.5, 0.5, 0.9]),
    ([1, 2, 3], [0.5, 0.5, 1]),
]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("caps", "parts"), BOOKS)
def test_individual_visitors_deliver_what_was_promised(shape, caps, parts):
    ads = population(shape, 5000)
    goals = sold_in_turn(table_of(ads), float(ads.sum()), caps, parts)
    served = serve(np.random.default_rng(2), ads, goals, caps)
    # The last impressions of a book that is sold out need a server that knows who will return.
    is_sold_out = len(caps) > 1 and parts[-1] == 1
    assert sum(served) >= sum(goals) * (0.98 if is_sold_out else 1)
    assert min(np.divide(served, goals)) >= 0.96
    if is_sold_out:  # and the plan holds back nothing that was there to be had
        assert (
            sum(serve(np.random.default_rng(2), ads, np.multiply(goals, 2), caps)) <= sum(goals) + 2
        )


@pytest.mark.parametrize("shape", SHAPES)
def test_a_long_table_is_merged_so_as_to_err_low_by_little(shape):
    ads = population(shape)
    frequencies, supply = table_of(ads), np.full((1, 1), float(ads.sum()))
    assert len(merged(frequencies.day, 0.0075)) < 20 < len(frequencies.day)
    for booked, count in [(0, 1), (0, 3), (0, 20), (0.5, 1), (0.5, 5), (0.9, 1), (1, 1)]:
        goal = int(booked * np.minimum(ads, 2).sum())
        exact = min(np.minimum(ads, count).sum(), np.minimum(ads, count + 2).sum() - goal)
        plan = solve(supply, [replace(capped(frequencies, 2, 10**7), goal=goal)])
        found = availability(plan, capped(frequencies, count, 10**7)).available
        assert 0.98 * exact <= found <= exact


def test_six_rows_are_used_as_they_stand():
    frequencies = Frequencies.from_rows(("day", k, 10) for k in range(1000, 1006))
    assert len(capped(frequencies, 1, 10**7).class_ends) == 6


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("count", [1, 2, 3, 5, 10])
def test_an_estimate_from_the_mean_errs_low(shape, count):
    ads = population(shape)
    real = np.minimum(ads, count).sum() / ads.sum()
    estimate = capped(Frequencies.from_mean(ads.mean()), count).reach
    assert 0.5 * real < estimate <= real + 1e-9


def test_an_estimate_says_so():
    weekly = Terms(1, FIRST, FIRST, frequency_cap=FrequencyCap(2, Period.WEEK))
    only_days = Frequencies.from_rows([("day", 2, 10)])
    assert "mean of 10 ads" in weekly.notes()[0]
    assert "no rows for a week" in weekly.notes(only_days)[0]
    assert weekly.is_estimate(only_days)
    assert only_days.limits(weekly.frequency_cap.planned(1), 1)[1] == pytest.approx([2 / 14])
    assert not replace(weekly, frequency_cap=FrequencyCap(2)).notes(only_days)


@pytest.mark.parametrize("mean", [0.5, 1001, float("nan")])
def test_an_impossible_mean_is_refused(mean):
    with pytest.raises(InputError, match="from 1 to 1,000"):
        Frequencies.from_mean(mean)


def test_both_kinds_are_stored_whole():
    for one in (Frequencies.from_mean(1), Frequencies.from_rows([("week", 2, 5), ("day", 1, 9)])):
        assert Frequencies.from_json(one.to_json()) == one
