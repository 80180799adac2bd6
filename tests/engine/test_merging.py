"""A plan on the segments that targetings tell apart gives the figures of a plan on all of them."""

import itertools
from dataclasses import asdict, replace
from datetime import date, timedelta

import numpy as np
import pytest

from gdplanner import limits
from gdplanner.engine.caps import FrequencyCap
from gdplanner.engine.counts import Factored, Sparse, cells, from_arrays, stacked, to_arrays
from gdplanner.engine.merging import carried_over, plannable
from gdplanner.engine.offers import Change, counter_offers
from gdplanner.engine.oversold import oversold_audiences
from gdplanner.engine.plan import solve
from gdplanner.engine.quote import quote
from gdplanner.engine.segments import Segments
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.terms import Kind, Pacing, Terms
from gdplanner.engine.traffic import AnySupply, Supply
from gdplanner.engine.weekdays import Weekdays
from gdplanner.errors import InputError

FIRST, DAYS = date(2031, 3, 3), 9
UNITS = [f"{section} » {number}" for section in ("News", "Sport") for number in range(4)]
VALUES = {"unit": UNITS, "country": ["US", "GB", "DE", "FR", ""], "device": ["mobile", "desktop"]}
SEGMENTS = Segments.gather(list(VALUES), itertools.product(*VALUES.values()))[0]


def table(rng, form):
    if form == "sparse":
        shape = DAYS, len(SEGMENTS)
        return Sparse.of_table(rng.integers(1, 900, shape) * (rng.random(shape) < 0.4) * 1.0)
    courses = rng.random((5, DAYS)) * (rng.random((5, DAYS)) < 0.9)
    return Factored.of(rng.lognormal(4, 2, len(SEGMENTS)), rng.integers(4, size=80), courses)


def supplies(rng, form):
    counts = table(rng, form)
    return AnySupply(SEGMENTS, FIRST, counts), Supply(SEGMENTS, FIRST, cells(counts))


def random_terms(rng, supply):
    def rules():
        pool = [
            f"unit={rng.choice(UNITS)}|{rng.choice(UNITS)}",
            f"unit^={rng.choice(['News', 'Sport'])}",
            f"country{rng.choice(['=', '!='])}{rng.choice(VALUES['country'][:4])}",
            "device=mobile",
        ]
        return "; ".join(rng.choice(pool, rng.integers(1, 3), replace=False))

    text = rng.choice(["", rules(), f"{rules()} || {rules()}"], p=[0.1, 0.7, 0.2])
    start = FIRST + timedelta(int(rng.integers(5)))
    end, pacing = start + timedelta(int(rng.integers(2, 6))), Pacing(rng.choice(["even", "asap"]))
    terms = Terms(1, start, end, pacing, Targeting.from_text(str(text)))
    terms = replace(terms, goal=1 + int(terms.demand(supply).matched(supply.counts) * rng.random()))
    return [
        terms,
        terms,
        replace(terms, goal=terms.goal // 4 + 1, frequency_cap=FrequencyCap.from_text("2/day")),
        replace(terms, goal=0, kind=Kind.SPONSORSHIP, share=int(rng.integers(10, 70))),
        replace(terms, weekdays=Weekdays(frozenset({0, 2, 3, 5}))),
    ][rng.integers(5)]


def planned(supply, book):
    supply = plannable(supply, [terms.targeting for terms in book])
    return supply, solve(supply.counts, [terms.demand(supply) for terms in book])


@pytest.mark.parametrize("form", ["sparse", "factored"])
@pytest.mark.parametrize("seed", range(20))
def test_figures_and_quotes_are_those_of_all_segments(seed, form):
    rng = np.random.default_rng(seed)
    large, dense = supplies(rng, form)
    book = [random_terms(rng, dense) for _ in range(4)]
    (coarse, plan), (_, exact) = planned(large, book), planned(dense, book)

    assert len(coarse.segments) < len(SEGMENTS) / 2
    assert asdict(plan.figures) == pytest.approx(asdict(exact.figures), abs=0.02)
    for attribute in range(3):
        ours, theirs = (
            s.by_value(attribute, [p.sold]) for s, p in [(coarse, plan), (dense, exact)]
        )
        assert ours[0] == pytest.approx(theirs[0], abs=1e-3)
    for terms in (random_terms(rng, dense) for _ in range(4)):
        fine = plannable(coarse, [terms.targeting])
        ours = vars(quote(carried_over(plan, coarse, fine), terms.demand(fine)))
        theirs = vars(quote(exact, terms.demand(dense)))
        assert ours["available_share"] == theirs["available_share"]
        for name in theirs.keys() - {"contending", "available_share"}:
            assert ours[name] == pytest.approx(theirs[name], abs=0.02, rel=1e-6), name


def flat():
    counts = Sparse.of_table(np.full((DAYS, len(SEGMENTS)), 10.0))
    return AnySupply(SEGMENTS, FIRST, counts)


def one_day(goal, text):
    return Terms(goal, FIRST, FIRST, targeting=Targeting.from_text(text))


def test_a_targeting_that_was_not_told_apart_fails_instead_of_being_misread():
    supply, _ = planned(flat(), [one_day(1, "country=US")])

    with pytest.raises(LookupError, match="country=GB"):
        one_day(1, "country=GB").demand(supply)


def test_groups_and_oversold_audiences_are_named_by_all_of_their_values():
    supply, plan = planned(flat(), [one_day(500, "unit^=Sport; country=US|GB")])

    (found,) = oversold_audiences(plan, supply.segments)

    assert (found.audience.match(SEGMENTS) == plan.demands[0].match[supply.segments.group_of]).all()
    sport = ["Sport » 0|Sport » 1|Sport » 2 and 1 more", "US|GB", "mobile|desktop"]
    assert supply.segments.rows()[1] == sport


def test_an_offer_may_widen_into_segments_that_were_merged():
    supply, plan = planned(flat(), [one_day(100, "country=US")])
    terms = one_day(200, "country=US")

    offers = counter_offers(plan, supply, terms, FIRST, lambda one: one.demand(supply))

    assert offers[Change.TARGETING].targeting.to_text() == "country=US|GB"


def test_the_solvers_limit_counts_the_segments_that_are_told_apart(monkeypatch):
    monkeypatch.setattr(limits, "SEGMENT_DAYS", 2 * DAYS)
    supply, _ = planned(flat(), [one_day(1, "country=US")])

    with pytest.raises(InputError, match="tells 3 segments apart, over 9 days; the limit is 18"):
        plannable(supply, [Targeting.from_text("country=GB")])


def test_a_limit_counts_the_classes_of_visitors(monkeypatch):
    supply, plan = planned(flat(), [one_day(1, "country=US")])
    capped = replace(one_day(1, ""), frequency_cap=FrequencyCap.from_text("2/day")).demand(supply)
    monkeypatch.setattr(limits, "CLASS_DAYS", 2 * DAYS)

    for refused in (lambda: quote(plan, capped), lambda: solve(supply.counts, [capped])):
        with pytest.raises(InputError, match=r"classes of visitors.*the limit is 18 class-days"):
            refused()


@pytest.mark.parametrize("form", ["sparse", "factored"])
def test_a_compact_table_answers_as_its_cells_would(form):
    rng = np.random.default_rng(1)
    compact = from_arrays("t", to_arrays("t", table(rng, form)))
    full, rows, audience = cells(compact), rng.random(DAYS) < 0.5, rng.random(80) < 0.5

    for ask in (
        lambda t: t.sum(),
        lambda t: t[2:].sum(axis=0),
        lambda t: t[DAYS:].sum(axis=0),
        lambda t: (t * 0.5)[rows].sum(axis=1),
        lambda t: t @ audience,
        lambda t: np.array([rows, ~rows]) @ t,
        lambda t: SEGMENTS.sum_by_value(1, t),
        lambda t: np.array(list(stacked([t[3:], t[:2]], 80))),
    ):
        assert ask(compact) == pytest.approx(ask(full))
