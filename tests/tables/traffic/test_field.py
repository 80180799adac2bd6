"""Kinds of file that were once misread, each also in words that the reader doesn't know."""

import csv
import io
from datetime import date, timedelta

import pytest

from gdplanner.tables.files.questions import Question
from tests.tables.helpers import FILES, cells, read, refusal, workbook

DAYS = [date(2026, 3, 2) + timedelta(n) for n in range(14)]


def daily(header, *rows):
    """`rows` are functions of the day's number."""
    lines = [f"{day},{row(n)}" for n, day in enumerate(DAYS) for row in rows]
    return "\n".join([header, *lines]) + "\n"


def total(content, **options):
    return read(content, **options).traffic.counts.sum()


def question(content, **options):
    with pytest.raises(Question) as caught:
        read(content, **options)
    return caught.value


@pytest.mark.parametrize(
    ("separator", "encoding"),
    [(",", "utf-8"), (";", "cp1252"), ("\t", "utf-16"), ("|", "utf-8-sig")],
)
@pytest.mark.parametrize(
    ("name", "expected", "attributes", "answer"),
    [
        ("decimal_measure", 1_269_100, (), None),
        ("part_beside_whole", 126_091, (), "Page Loads"),
        ("rolling_windows", 1_491, (), "1 day"),
        ("dash_subtotals", 14_000, ("country",), None),
        ("two_titled_tables", 14_000, (), None),
        ("dates_across", 14_000, ("section",), None),
        ("split_date", 14_000, ("section",), None),
    ],
)
def test_field_files(name, expected, attributes, answer, separator, encoding):
    text = io.StringIO()
    rows = csv.reader((FILES / "field" / f"{name}.csv").read_text().splitlines())
    csv.writer(text, delimiter=separator).writerows(rows)
    content = text.getvalue().encode(encoding)
    if answer:
        asked = question(content)
        assert (asked.option, answer in asked.choices, answer in str(asked)) == (
            "count",
            True,
            True,
        )

    traffic = read(content, count=answer).traffic

    assert (traffic.counts.sum(), traffic.segments.attributes) == (expected, attributes)
    assert list(traffic.dates) == DAYS


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Position", "{}"),
        ("Slot", "1.{}5"),
        ("Sijainti", "7.{}"),
        ("Kesto", "{} sek"),
        ("Tier", "7.5"),
    ],
)
@pytest.mark.parametrize("count", ["Impressions", "Näytöt"])
def test_a_figure_that_changes_by_the_day_is_no_attribute(header, cell, count):
    file = read(daily(f"Date,{count},{header}", lambda n: f"900,{cell.format(n)}"))
    assert (file.traffic.counts.sum(), file.traffic.segments.attributes) == (12_600, ())


def test_versions_tell_rows_apart_and_stay_attributes():
    content = daily("Date,OS version,Views", lambda n: "17.4,5", lambda n: "18.1,7")
    assert read(content).traffic.segments.rows() == [["17.4"], ["18.1"]]


@pytest.mark.parametrize(
    "headers",
    ["Uudet,Palaavat,Sivulataukset", "DAU,WAU,MAU", "Nouveaux,Visites directes,Chargements"],
)
def test_columns_that_may_include_each_other_are_asked_about(headers):
    content = daily(f"Date,{headers}", lambda n: "100,800,3000")
    assert headers.split(",")[2] in question(content).choices
    assert total(content, count="columns") == 14 * 3900


def test_columns_are_segments_if_none_is_always_largest_or_if_the_person_says_so():
    assert total(daily("Date,Kotimaa,Urheilu", lambda n: f"{n},{13 - n}")) == 14 * 13
    assert total(daily("Date,Kotimaa,Urheilu", lambda n: "7,3"), attributes=("osio",)) == 140


def test_rolling_windows_and_measures_in_rows_are_refused():
    assert "several days" in refusal(daily("Date,Views (28 days)", lambda n: 900))
    for first, second in (("1 day", "7 days"), ("Seitenaufrufe", "Nutzer")):
        content = daily("Date,Was,Count", lambda n, v=first: f"{v},9", lambda n, v=second: f"{v},5")
        assert f"row 3 is for “{second}”" in refusal(content)


def test_running_totals_under_any_name_are_warned_of():
    assert "running totals" in read(daily("Date,Views", lambda n: 100 * n + 90)).warnings[0]


@pytest.mark.parametrize("label", ["—", "--", "(none)", "Yhteensä", "合計"])
@pytest.mark.parametrize(("a", "b", "step"), [("US", "CA", 0), ("Kotimaa", "Urheilu", 9)])
def test_subtotals_under_any_name(label, a, b, step):
    rows = (lambda n: f"{a},{700 + step * n}", lambda n: f"{b},{300 - step * n}")
    content = daily("Date,Osio,Views", lambda n: f"{label},1000", *rows)
    assert total(content) == total(content, attributes=()) == 14_000
    assert total(content, total_value="none") == 28_000


def test_a_value_with_a_fixed_half_of_the_traffic_is_counted_until_called_a_total():
    content = daily("Date,Osio,Views", lambda n: "a,500", lambda n: "b,300", lambda n: "c,200")
    assert (total(content), total(content, total_value="A")) == (14_000, 7_000)
    assert "--total-value" in read(content).warnings[0]


def test_tables_for_the_same_days_are_asked_about_and_months_are_joined():
    first, second = (daily("Päivä,Arvo", lambda n, count=count: count) for count in (1000, 30))
    content = f"Näytöt\n{first}\nSeuraajat\n{second}".replace("Päivä", "Date")
    assert question(content).choices == ("Näytöt", "Seuraajat", "all")
    assert (total(content, table="seuraajat"), total(content, table="all")) == (420, 14_420)
    assert (
        total(f"March\n{first}\nApril\n{second.replace('-03-', '-04-')}".replace("Päivä", "Date"))
        == 14_420
    )


def test_sheets_for_the_same_days_are_not_added():
    sheets = {
        name: [["Date", "Value"], *([day, count] for day in DAYS)]
        for name, count in (("Followers", 30), ("Page views", 1000))
    }
    assert total(workbook(sheets)) == 14_000


def test_dates_across_with_a_title_totals_and_gaps():
    rows = [
        ["Report"],
        ["", "Laite", *DAYS[:2], "Total"],
        ["a", "tv", 1, 2, 3],
        ["b", "tv", "", 4, 4],
    ]
    file = read(workbook({"Pivot": [*rows, ["Total", "", 1, 6, 7]]}))
    assert cells(file) == {"2026-03-02 a tv": 1, "2026-03-03 a tv": 2, "2026-03-03 b tv": 4}
    assert "Row 2" in refusal("Osio,2026-03-02,2026-03-03\na,1,many\n")


def test_a_date_range_above_the_header_is_not_dates_across():
    assert (
        total("Range,2026-03-02,2026-03-15\n" + daily("Date,Clicks,Views", lambda n: "1,5")) == 70
    )


@pytest.mark.parametrize(
    ("header", "form"),
    [("Jahr,Monat,Tag", "%Y,%m,%d"), ("Päivä,Kuukausi,Vuosi", "%d,%m,%Y"), ("M,D,Y", "%b,%d,%Y")],
)
def test_a_date_in_three_columns(header, form):
    days = DAYS[:7]
    file = read("\n".join([f"{header},Views", *(f"{day:{form}},5" for day in days)]))
    assert cells(file) == {str(day): 5 for day in days}


def test_a_split_date_may_be_floats_and_a_bad_one_is_shown_whole():
    assert cells(read("Year,Month,Day,Views\n2026.0,3.0,2.0,5\n")) == {"2026-03-02": 5}
    assert "“2 Smarch 2026” is not" in refusal("Year,Month,Day,Views\n2026,Smarch,2,5\n")


def test_yield_groups_overlap_even_when_summed_over():
    content = daily("Date,Yield group,Total impressions", lambda n: "a,5")
    for attributes in (None, ()):
        assert "“yield group” overlap" in read(content, attributes=attributes).warnings[0]


def test_unfilled_impressions_are_named_and_can_be_added():
    content = daily("Date,Total impressions,Unfilled impressions", lambda n: "700,300")
    file = read(content)
    assert "4,200 impressions in “Unfilled impressions” were left out" in file.warnings[0]
    fuller = read(content, count=file.fuller_count)
    assert (fuller.traffic.counts.sum(), fuller.warnings) == (14_000, ())
