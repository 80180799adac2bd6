from datetime import timedelta

import numpy as np
import pytest

from gdplanner.engine.chance.book import book_chances
from gdplanner.engine.plan import solve
from gdplanner.engine.remedies import Cure, remedies
from gdplanner.engine.scenarios.draws import Scenarios
from gdplanner.engine.scenarios.errors import assumed_errors
from gdplanner.engine.traffic import Supply
from tests.engine.oracles import max_flow
from tests.engine.test_offers import FIRST, SEGMENTS, terms

SUPPLY = Supply(SEGMENTS, FIRST, np.full((30, 6), 10_000.0))
SCENARIOS = Scenarios(SUPPLY, assumed_errors(SEGMENTS, FIRST, 0.1))


def demands(book):
    return [one.demand(SUPPLY, today=FIRST) for one in book]


def found_for(book, line, scenarios=None):
    plan = solve(SUPPLY.counts, demands(book))
    return remedies(plan, SUPPLY, book, line, FIRST, lambda _, one: demands([one])[0], scenarios)


def applied(book, remedy):
    return demands([remedy.terms if n == remedy.contract else one for n, one in enumerate(book)])


@pytest.mark.parametrize("line", [0, 2])
def test_each_remedy_delivers_the_whole_book(line):
    book = [
        terms(120_000, 0, 9, "country=A"),
        terms(50_000, 0, 9, "country=C"),
        terms(110_000, 0, 9, "country=A"),
    ]

    found = found_for(book, line)

    assert (found.short, found.cautious) == (30_000, False)
    changed = {remedy.cure: remedy.contract for remedy in found.found}
    assert changed == {Cure.EXTEND: line, Cure.WIDEN: line, Cure.SLOW_COMPETITOR: 2 - line}
    for remedy in found.found:
        assert max_flow(SUPPLY.counts, applied(book, remedy)) == pytest.approx(280_000)
    assert found.found[0].terms.end == FIRST + timedelta(12)


def test_no_competitor_is_blamed_for_a_line_that_is_short_alone():
    book = [terms(250_000, 0, 9, "country=A"), terms(10_000, 0, 9, "country=A")]

    assert {remedy.cure for remedy in found_for(book, 0).found} == {Cure.EXTEND, Cure.WIDEN}


def test_a_line_at_risk_is_made_safer():
    book = [terms(100_000, 0, 9, "country=A"), terms(95_000, 0, 9, "country=A")]

    found = found_for(book, 0, SCENARIOS)

    assert found_for(book, 0).found == ()
    assert found.cautious
    assert len(found.found) == 3
    assert book_chances(demands(book), SCENARIOS)[0].chance < 0.6
    for remedy in found.found:
        assert book_chances(applied(book, remedy), SCENARIOS)[0].chance >= 0.8


def test_a_safe_line_needs_nothing():
    assert found_for([terms(1_000, 0, 9, "country=A")], 0, SCENARIOS).found == ()
