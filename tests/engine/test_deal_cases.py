"""The books in tests/deal_cases, whose answers come from another solver."""

import csv
import json
from datetime import date
from pathlib import Path

import pytest

from gdplanner.engine.caps import FrequencyCap
from gdplanner.engine.frequencies import Frequencies
from gdplanner.engine.plan import solve
from gdplanner.engine.quote import quote
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.terms import Kind, Pacing, Terms
from gdplanner.engine.weekdays import Weekdays
from gdplanner.tables.traffic import read_traffic

CASES = Path(__file__).parents[1] / "deal_cases"


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def terms_of(row):
    return Terms(
        int(row["goal"] or 0),
        date.fromisoformat(row["start"]),
        date.fromisoformat(row["end"]),
        Pacing(row["pacing"]),
        Targeting.from_text(row["targeting"]),
        Kind(row["kind"]),
        int(row["share"]) if row["share"] else None,
        Weekdays.from_text(row["weekdays"]),
        FrequencyCap.from_text(row["frequency_cap"]),
    )


@pytest.mark.parametrize("name", ["roomy", "tight", "oversold"])
def test_the_answers_match(name):
    case = CASES / name
    supply = read_traffic(case / "forecast.csv", "forecast.csv").traffic.as_supply()
    frequencies = Frequencies.from_rows(
        (row["period"], int(row["impressions"]), int(row["visitors"]))
        for row in rows(case / "frequencies.csv")
    )
    book, candidates = (
        [terms_of(row).demand(supply, frequencies=frequencies) for row in rows(case / file)]
        for file in ("contracts.csv", "candidates.csv")
    )
    expected = json.loads((case / "expected.json").read_text())
    plan = solve(supply.counts, book)
    for candidate, wanted in zip(candidates, expected.pop("quotes"), strict=True):
        name, found = wanted.pop("name"), vars(quote(plan, candidate))
        assert {key: found[key] for key in wanted} == pytest.approx(wanted, abs=0.01), name
    assert {key: vars(plan.figures)[key] for key in expected} == pytest.approx(expected, abs=0.01)
    assert plan.figures.peak_load == pytest.approx(expected["peak_load"], abs=1e-6)
