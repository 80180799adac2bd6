from datetime import date

import pytest

from gdplanner.tables.contracts.actuals import ActualRow, read_actuals
from tests.tables.helpers import refusal, stream


def read(content, **options):
    return read_actuals(stream(content), "a.csv", **options).rows


def test_an_ad_server_report():
    rows = read(
        "Report name,Delivery\n\n"
        "Date,Line item,Line item ID,Goal impressions,Ad server impressions,Clicks\n"
        '3/14/31,Spring,901,"9,000","1,200",3\n'
        '3/14/31,Spring,901,"9,000",30,0\n'
        'Total,,,,"1,230",3\n'
    )

    assert rows == [
        ActualRow(4, "Spring", "name", date(2031, 3, 14), 1200),
        ActualRow(5, "Spring", "name", date(2031, 3, 14), 30),
    ]


def test_each_row_is_named_by_its_most_exact_cell():
    rows = read(
        "date,contract,external_id,contract_id,delivered\n"
        "2031-03-01,A,x,7,1\n2031-03-01,B,y,,2\n2031-03-01,C,,,3\n"
    )

    assert [(row.contract, row.by) for row in rows] == [
        ("7", "id"),
        ("y", "external_id"),
        ("C", "name"),
    ]


def test_a_header_alone_is_no_rows():
    assert read("date,contract,impressions\n") == []


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("2031-03-01,7,1.5", "column “impressions”: “1.5” is not a whole number."),
        ("2031-03-01,7,-1", "column “impressions”: “-1” is negative."),
        ("2031-03-01,,1", "column “id”: the cell is empty."),
        (",7,1", "column “date”: the cell is empty."),
    ],
)
def test_bad_row(row, problem):
    assert refusal(f"date,id,impressions\n{row}\n", read).startswith(f"a.csv: Row 2, {problem}")


def test_the_count_column_must_be_clear():
    content = "date,contract,Ad server impressions,AdSense impressions\n2031-03-01,A,1,2\n"

    assert "which column has the impressions delivered" in refusal(content, read)


@pytest.mark.parametrize("label", ["Total", "All", ""])
def test_each_contracts_subtotal_is_left_out(label):
    rows = ["A,mobile,600", "A,desktop,400", f"A,{label},1000", "B,mobile,5", "B,tv,6"]
    text = "".join(f"2031-03-01,{row}\n" for row in [*rows, f"B,{label},11"])
    file = read_actuals(stream(f"date,contract,device,impressions\n{text}"), "a.csv")
    assert [row.impressions for row in file.rows] == [600, 400, 5, 6]
    assert file.warnings == ["Left out 2 subtotals, the first in row 4."]


@pytest.mark.parametrize("header", ["Cumulative impressions", "Impressions (lifetime)"])
def test_running_totals_are_refused(header):
    assert "running totals" in refusal(f"date,contract,{header}\n2031-03-01,A,5\n", read)
