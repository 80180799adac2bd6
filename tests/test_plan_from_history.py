import csv
import json
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.engine.forecast.helpers import LAST_DAY, dates_until, noisy, rates

HEADER = "name,advertiser,goal,start,end,pacing,cpm,targeting\n"


def row(name, goal, first, last, targeting="", pacing="even"):
    start, end = (LAST_DAY + timedelta(day) for day in (first, last))
    return f"{name},Example,{goal},{start},{end},{pacing},5,{targeting}\n"


def write_history(path, days):
    counts = noisy(rates(days, [10_000, 10_000]), noise=0.1)
    rows = (
        f"{day},{device},{count:.0f}\n"
        for day, both in zip(dates_until(days), counts, strict=True)
        for device, count in zip(["phone", "desktop"], both, strict=True)
    )
    path.write_text("date,device,impressions\n" + "".join(rows))


@pytest.fixture
def plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_history(tmp_path / "history.csv", 70)
    book = row("Tight", 50_000, 1, 7, "device=phone") + row(
        "=Big", 60_000, 1, 21, "device=phone", "asap"
    )
    (tmp_path / "book.csv").write_text(HEADER + book)
    asked = row("Small", 1_000, 1, 28, "device=desktop") + row("Huge", 10**7, 1, 7)
    (tmp_path / "asked.csv").write_text(HEADER + asked)

    def run(*options):
        out = StringIO()
        call_command("plan", "history.csv", "book.csv", *options, stdout=out, stderr=StringIO())
        return json.loads(out.getvalue()) if "--json" in options else out.getvalue()

    return run


def test_quotes_and_contracts_have_chances(plan):
    result = plan("--from-history", "--quote", "asked.csv", "--json")

    small, huge = result["quotes"]
    assert result["forecast"] == pytest.approx(0.95 * 28 * 20_000, rel=0.05)
    assert (small["chance"], huge["chance"], small["chance_assumed"]) == (0.98, 0, False)
    assert 0.8 * small["available"] < small["available_safe"] <= small["available"]
    assert [one["name"] for one in result["contracts"]] == ["Tight", "=Big"]
    assert result == plan("--from-history", "--quote", "asked.csv", "--json")
    assert "about a 9 in 10 chance" in plan("--from-history", "--quote", "asked.csv")


@pytest.mark.parametrize("margin", ["20%", "20", "0.2"])
def test_the_margin(plan, margin):
    whole, less = (plan("--from-history", "--margin", m, "--json") for m in ("0", margin))

    assert less["forecast"] == pytest.approx(0.8 * whole["forecast"])


def test_curves(plan, tmp_path):
    printed = plan("--from-history", "--curves", "curves.csv")

    with (tmp_path / "curves.csv").open() as file:
        rows = list(csv.DictReader(file))
    tight = {row["date"]: int(row["impressions"]) for row in rows if row["name"] == "Tight"}
    assert list(tight) == [str(LAST_DAY + timedelta(day)) for day in range(1, 8)]
    assert sum(tight.values()) == 50_000
    assert rows[-1]["name"] == "'=Big"
    assert "Slow down =Big from 2026-10-26" in printed


def test_without_a_history_to_measure_the_chance_is_assumed(plan, tmp_path):
    assert "chance" not in plan("--quote", "asked.csv", "--json")["quotes"][0]
    assert plan("--forecast-error", "10%", "--json")["chance_assumed"]
    write_history(tmp_path / "history.csv", 10)
    assert "(assumed)" in plan("--from-history", "--quote", "asked.csv")


def test_an_empty_or_finished_book(plan, tmp_path):
    for rows in ("", row("Over", 100, -20, -10)):
        (tmp_path / "book.csv").write_text(HEADER + rows)
        plan("--from-history", "--curves", "curves.csv")
        assert (tmp_path / "curves.csv").read_text() == "name,date,impressions\n"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--margin", "5%"], "needs --from-history"),
        (["--from-history", "--margin", "100%"], "not a percentage"),
        (["--from-history", "--margin", "nan"], "not a percentage"),
        (["--from-history", "--curves", "book.csv"], "would overwrite"),
        (["--from-history", "--curves", "nowhere/curves.csv"], "can't be written"),
    ],
)
def test_refusals(plan, options, cause):
    with pytest.raises(CommandError, match=cause):
        plan(*options)
