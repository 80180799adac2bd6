"""Look-alikes of real tools' exports, and public traffic where it is at hand."""

from datetime import date

import pytest

from gdplanner.engine.targeting import Targeting
from tests.tables.helpers import FILES, PUBLIC, cells, public, read, refusal


@pytest.mark.parametrize(
    ("name", "count_column", "skipped"),
    [
        ("clean.csv", "impressions", 0),
        ("ad_manager_ui.csv", "Total impressions", 4),
        ("ad_manager_api.csv.gz", "Column.TOTAL_AD_REQUESTS", 0),
        ("ga4_exploration.csv", "Views", 6),
        ("utf16_sep_line.csv", "Pageviews", 2),
        ("hourly_rows.tsv", "Impressions", 0),
    ],
)
def test_each_export_gives_the_same_traffic(name, count_column, skipped):
    file = read((FILES / name).read_bytes())

    assert cells(file) == cells(read((FILES / "clean.csv").read_bytes()))
    assert file.traffic.counts.sum() == 4_866_621
    assert file.traffic.segments.attributes == ("country", "device")
    assert Targeting.from_text("device != desktop").match(file.traffic.segments).sum() == 3
    assert (file.count_column, file.skipped, file.warnings) == (count_column, skipped, ())


def test_german_excel():
    file = read((FILES / "excel_german.csv").read_bytes())

    assert cells(file) == cells(read((FILES / "clean.csv").read_bytes()))
    assert file.traffic.segments.attributes == ("land", "gerät")
    assert "Windows-1252" in file.warnings[0]


def test_ambiguous_dates_need_an_order():
    content = (FILES / "ambiguous_dates.csv").read_bytes()

    assert "can't be told apart" in refusal(content)
    assert "--date-order" in refusal(content)
    assert read(content, date_order="dmy").traffic.dates[0] == date(2026, 4, 3)
    assert read(content, date_order="mdy").traffic.dates[0] == date(2026, 3, 4)


@public
@pytest.mark.parametrize(
    ("name", "total", "shape"),
    [
        # 1,744 spellings, of which four pairs differ only as blank and “(not set)”.
        ("usagov/agency_browser_os_daily.csv", 3_466_777_824, (90, 1_740)),
        ("itwiki/access_referrer_daily.csv", 16_623_788_652, (999, 12)),
    ],
)
def test_public_traffic(name, total, shape):
    counts = read((PUBLIC / name).read_bytes()).traffic.counts

    assert (counts.sum(), counts.shape) == (total, shape)


@public
def test_public_raw_log():
    content = (PUBLIC / "open_bandit/random_men.csv").read_bytes()

    assert "--attributes" in refusal(content)
    counts = read(content, attributes=("user_feature_0", "user_feature_1")).traffic.counts
    assert (counts.sum(), counts.shape) == (10_000, (7, 12))
