"""Which column is what, and which rows are traffic."""

import pytest

from tests.tables.helpers import cells, read, refusal


def test_no_attributes_make_one_segment():
    file = read("date,impressions\n2026-03-01,5\n")

    assert (cells(file), file.traffic.segments.attributes) == ({"2026-03-01": 5}, ())


def test_measures_notes_and_times_are_not_attributes():
    file = read(
        ",Date,Hour,Day of week,Session source,User type,Clicks,CTR,Revenue,Impressions,Notes\n"
        "0,2026-03-01,9,Sunday,google,New,3,1%,$2.00,5,checked\n"
        "1,2026-03-01,10,Sunday,google,New,4,2%,n/a,6,\n"
    )

    assert (cells(file), file.warnings) == ({"2026-03-01 google New": 11}, ())


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("ga:deviceCategory", "device"),
        ("Dimension.AD_UNIT_NAME", "ad unit"),
        (" Operating  System ", "operating system"),
        ("access_method", "access_method"),
    ],
)
def test_attribute_names(header, name):
    content = f"ga:date,{header},ga:pageviews\n20260301,x,5\n"

    assert read(content).traffic.segments.attributes == (name,)
    assert read(content, attributes=(header,)).traffic.segments.attributes == (name,)
    assert read(content, attributes=(name.upper(),)).traffic.segments.attributes == (name,)


def test_attribute_values():
    values = ["NA", "na ", "#N/A", "", "(not set)", "007", "Site » News"]
    content = "date,place,views\n" + "".join(f"2026-03-01,{value},1\n" for value in values)

    assert cells(read(content)) == {
        "2026-03-01 NA": 2,
        "2026-03-01 (unknown)": 3,
        "2026-03-01 007": 1,
        "2026-03-01 Site » News": 1,
    }


def test_numbers_that_tell_rows_apart_are_attributes():
    rows = [f"2026-03-0{day},{shop},{day * shop},1" for day in (1, 2, 3) for shop in (17, 23)]
    file = read("\n".join(["date,shop,likes,impressions", *rows]))

    assert file.traffic.segments.rows() == [["17"], ["23"]]
    assert "“likes” were taken for measures" in file.warnings[0]


@pytest.mark.parametrize(
    ("headers", "chosen"),
    [
        ("Sessions,Views", "Views"),
        ("Ad server impressions,Total impressions", "Total impressions"),
        ("Unfilled impressions,Impressions", "Impressions"),
        ("Views per session,Visits", "Visits"),
        ("Revenue,Wyświetlenia", "Wyświetlenia"),
    ],
)
def test_count_column(headers, chosen):
    assert read(f"date,country,{headers}\n2026-03-01,US,5,7\n").count_column == chosen


@pytest.mark.parametrize(
    "headers", ["Ad server impressions,AdSense impressions", "foo,bar", "users,revenue"]
)
def test_an_unclear_count_column_must_be_named(headers):
    content = f"date,country,{headers}\n2026-03-01,US,5,7\n"

    assert "--count" in refusal(content)
    assert cells(read(content, count=headers.split(",")[1])) == {"2026-03-01 US": 7}


def test_stated_columns_must_exist():
    content = "date,country,views\n2026-03-01,US,5\n"

    assert "no column “hits”. The columns are “date”" in refusal(content, count="hits")
    assert "no column “city”" in refusal(content, attributes=("city",))
    assert "not an attribute" in refusal(content, attributes=("views",))
    assert cells(read(content, attributes=())) == {"2026-03-01": 5}


def test_one_column_per_segment():
    content = 'Date,News,Events,Sport,Total\n2026-03-01,"1,000",2,,"1,002"\nTotal,"1,000",2,,1002\n'
    file = read(content)

    assert cells(file) == {"2026-03-01 News": 1000, "2026-03-01 Events": 2}
    assert (file.count_column, file.warnings) == (None, ())
    assert read(content, attributes=("Section",)).traffic.segments.attributes == ("section",)


def test_segment_columns_beside_an_attribute_or_named_by_ids():
    assert cells(read("date,country,web,app,views\n2026-03-01,US,1,2,3\n")) == {
        "2026-03-01 US web": 1,
        "2026-03-01 US app": 2,
    }
    assert cells(read("date,101,102\n2026-03-01,1,2\n")) == {
        "2026-03-01 101": 1,
        "2026-03-01 102": 2,
    }


@pytest.mark.parametrize("names", ["Mobile,Tablet,Desktop", "Mobile device,Tablet,Desktop"])
def test_every_segment_column_is_counted(names):
    for total, value in (("", ""), (",Total", ",60")):
        file = read(f"date,{names}{total}\n2026-03-01,10,20,30{value}\n")
        assert file.traffic.counts.tolist() == [[10, 20, 30]]


def test_raw_log():
    log = "time,session id,country,click\n" + "".join(
        f"2026-03-01 10:07:{second},s{second},US,0\n" for second in (11, 12, 13)
    )

    assert "--attributes" in refusal(log)
    assert cells(read(log, attributes=("country",))) == {"2026-03-01 US": 3}


def test_a_summary_is_not_taken_for_a_log():
    assert "--count" in refusal("date,country\n2026-03-01,US\n")
    assert "--count" in refusal("time,os,users\n2026-03-01 10:00,iOS,50\n", attributes=("os",))
    assert cells(read("date,country\n2026-03-01,US\n", count="rows")) == {"2026-03-01 US": 1}


@pytest.mark.parametrize(
    "extra",
    [
        "Total,,12",
        ",,12",
        ",US Total,5\n,DE Total,7",
        "Generated by Matomo on 2 March",
        "# sampled, at 100%,",
        "DATE,Country,Views",
    ],
)
def test_rows_that_are_not_traffic(extra):
    file = read(f"date,country,views\n2026-03-01,US,5\n{extra}\n2026-03-01,DE,7\n")

    assert cells(file) == {"2026-03-01 US": 5, "2026-03-01 DE": 7}
    assert (file.skipped, file.warnings) == (extra.count("\n") + 1, ())


@pytest.mark.parametrize("row", [",DE,7", "soon,DE,7", "2026-03-02;DE;7", "#N/A,DE,7"])
def test_a_damaged_row_is_not_skipped(row):
    assert "Row 3, column “date”" in refusal(f"date,country,views\n2026-03-01,US,5\n{row}\n")


@pytest.mark.parametrize("label", ["Total", "All devices", "Daily total", "*", ""])
def test_dated_subtotals_are_not_counted_twice(label):
    file = read(f"date,device,views\n2026-03-01,a,5\n2026-03-01,b,7\n2026-03-01,{label},12\n")

    assert cells(file) == {"2026-03-01 a": 5, "2026-03-01 b": 7}
    assert "1 subtotal, the first in row 4" in file.warnings[0]


@pytest.mark.parametrize("every", ["All", ""])
def test_subtotals_at_several_levels(every):
    rows = ["US,a,5", "US,b,7", "US,{0},12", "DE,a,1", "DE,b,2", "DE,{0},3", "UK,a,1", "UK,b,1"]
    rows += ["UK,{0},2", "{0},{0},17"]
    content = "date,country,device,views\n" + "".join(f"2026-03-01,{row}\n" for row in rows)

    file = read(content.format(every))

    assert (file.traffic.counts.sum(), len(file.traffic.segments), file.skipped) == (17, 6, 4)


@pytest.mark.parametrize(("name", "count"), [("All other", 5), ("", 5), ("Rugby Total", 9)])
def test_a_value_is_not_a_subtotal_for_its_name_or_size_alone(name, count):
    content = f"date,section,views\n2026-03-01,News,5\n2026-03-01,{name},{count}\n"

    assert read(content).traffic.counts.tolist() == [[5, count]]


def test_a_rollup_with_as_many_sums_as_rows():
    rows = ["US,a,5", "US,b,7", "DE,a,1", "US,,12", "DE,,1", ",,13"]
    file = read("date,country,device,views\n" + "".join(f"2026-03-01,{row}\n" for row in rows))
    assert file.traffic.counts.sum() == 13


@pytest.mark.parametrize(("blank", "warned"), [(1020, True), (300, False)])
def test_blanks_that_nearly_equal_the_rest_are_warned_of(blank, warned):
    file = read(f"date,device,views\n2026-03-01,a,400\n2026-03-01,b,600\n2026-03-01,,{blank}\n")
    assert file.traffic.counts.sum() == 1000 + blank
    assert any("If they are totals" in warning for warning in file.warnings) == warned


def test_rows_for_other_measures_are_not_traffic():
    content = "date,metric,value\n2026-03-01,impressions,500\n2026-03-01,clicks,5\n"

    assert "row 3 is for “clicks”" in refusal(content)


def test_a_missing_cell_does_not_make_clicks_the_count():
    content = "date,country,device,views,clicks\n2026-03-01,US,tv,500,5\n2026-03-01,DE,700,7\n"

    assert "Row 3, column “device”" in refusal(content)
    assert cells(read(content.replace("700,7", "tv,700,")))["2026-03-01 DE tv"] == 700


def test_matomo():
    file = read(
        "date,label,nb_uniq_visitors,nb_visits,sum_visit_length,bounce_count,metadata_logo\n"
        "2026-03-01,Germany,5,7,100,2,flags/de.png\n"
    )

    assert (cells(file), file.warnings) == ({"2026-03-01 Germany": 7}, ())


def test_segment_columns_may_have_any_name():
    content = ",Age,Site,Time,Total\n2026-03-01,18-24,1,2,3\n2026-03-01,25-34,4,-,4\n"

    assert cells(read(content)) == {
        "2026-03-01 18-24 Site": 1,
        "2026-03-01 18-24 Time": 2,
        "2026-03-01 25-34 Site": 4,
    }


def test_the_best_of_several_tables_is_read():
    file = read(
        "Date,Users\n20260301,2\n\n# By country\nDate,Country,Views\n20260301,US,5\n\n"
        "# Pages\nPage title,Views\nHome,9\n\nHour,Users\n10,2\n"
    )

    assert cells(file) == {"2026-03-01 US": 5}
    assert "Only the table that starts in row 5" in file.warnings[0]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("date,views\n20260301,5\nTotal,9", "The total in row 3 is 9, but the rows add up to 5."),
        ("date,a,b,Total\n20260301,5,2,9", "row 2 gives 9, but adds up to 7."),
        ("date,Placement,views\n20260301,top,5", "may overstate the traffic"),
        ("date,Key-values,views\n20260301,a=b,5", "may overstate the traffic"),
        ("date,unit,views\n20260301,A,5\n20260301,A » B,2", "counted twice"),
        ("date,os,views\n20260301,iOS,5\n20260301,iOS,5", "The first is row 3."),
        ("date,os,views\n20260301,iOS,5\n20260301,iOS.,5", "look alike"),
        ("date,os,views\n20260301,iOS,5\n20260301,All,9", "“All” in “os” was counted"),
        ("date,views\n20260301,5\n20260308,5", "no rows for 6 of the days"),
        ("date,visits,views\n20260301,5,6", "from “views”, not “visits”"),
    ],
)
def test_warnings(content, warning):
    assert warning in read(content).warnings[-1]
