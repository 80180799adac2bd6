import itertools
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from gdplanner.engine.availability import availability
from gdplanner.engine.offers import Change, counter_offers
from gdplanner.engine.plan import solve
from gdplanner.engine.segments import Segments
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.terms import Pacing, Terms
from gdplanner.engine.traffic import Supply
from tests.engine.oracles import available

FIRST, DAYS = date(2031, 3, 1), 16
SEGMENTS = Segments.gather(["country", "device"], itertools.product("ABC", "xy"))[0]


def terms(goal, first, last, text, pacing=Pacing.EVEN):
    start, end = FIRST + timedelta(first), FIRST + timedelta(last)
    return Terms(goal, start, end, pacing, Targeting.from_text(text))


def offers_for(supply, book, asked):
    def demand_of(offer):
        return offer.demand(supply, today=FIRST)

    plan = solve(supply.counts, list(map(demand_of, book)))
    return plan, counter_offers(plan, supply, asked, FIRST, demand_of)


@pytest.mark.parametrize("seed", range(25))
def test_offers_fit_and_dates_are_the_first_that_do(seed):
    rng = np.random.default_rng(seed)
    counts = rng.integers(50, 150, (DAYS, 6)) * (rng.random((DAYS, 1)) > 0.2)
    supply = Supply(SEGMENTS, FIRST, counts.astype(float))
    starts = rng.integers(0, 10, 3).tolist()
    book = [terms(int(rng.integers(100, 700)), s, s + 3, "country=A|B; device=x") for s in starts]
    asked = terms(int(rng.integers(700, 1100)), 0, 3, "country=A", rng.choice(list(Pacing)))
    plan, offers = offers_for(supply, book, asked)

    def fits(offer):
        return availability(plan, offer.demand(supply)).fits

    for offer in offers.values():
        assert available(supply.counts, plan.demands, offer.demand(supply)) >= offer.goal - 1e-4
    shifts = [timedelta(days) for days in range(1, DAYS - 3)] * (not fits(asked))
    ends = (replace(asked, end=asked.end + by) for by in shifts)
    moved = (replace(asked, start=asked.start + by, end=asked.end + by) for by in shifts)
    assert offers.get(Change.END) == next(filter(fits, ends), None)
    assert offers.get(Change.START) == next(filter(fits, moved), None)
    if Change.GOAL in offers:
        assert not fits(replace(asked, goal=offers[Change.GOAL].goal + 1))


@pytest.mark.parametrize(
    ("goal", "asked", "widened"),
    [
        (120, "country=A; device=x", "country=A|C; device=x"),
        (300, "country=A; device=x", "country=A; device=x|y"),
        (600, "country=A; device=x", "country=A|B; device=x"),
        (120, "country!=B|C; device=x", "country!=B; device=x"),
        (1300, "country=A; device=x", ""),
    ],
)
def test_the_widening_that_adds_least_traffic_is_offered(goal, asked, widened):
    supply = Supply(SEGMENTS, FIRST, np.array([[100.0, 200, 500, 500, 30, 30]]))
    offer = offers_for(supply, [], terms(goal, 0, 0, asked))[1][Change.TARGETING]
    assert offer.targeting.to_text() == widened
