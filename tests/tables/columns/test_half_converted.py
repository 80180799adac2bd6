from datetime import date

import pytest

from gdplanner.tables.contracts import read_contracts
from tests.tables.helpers import read, refusal, stream, workbook

CAUGHT = "converted only some of the dates"


def march(converted, text="{}/03/2031"):
    """As a spreadsheet that expects the month first leaves it."""
    return [[converted(n) if n <= 12 else text.format(n), 100] for n in range(1, 21)]


def as_csv(rows):
    return "date,impressions\n" + "".join(f"{day},{count}\n" for day, count in rows)


@pytest.mark.parametrize("order", [None, "dmy"])
def test_in_a_workbook(order):
    content = workbook({"S": [["date", "impressions"], *march(lambda n: date(2031, n, 3))]})
    problem = refusal(content, date_order=order)
    assert CAUGHT in problem
    assert "“2031-01-03” (row 2, column “date”)" in problem


@pytest.mark.parametrize("shown", ["%Y-%m-%d", "%d %b %Y", "%d/%m/%Y"])
def test_saved_again_as_text(shown):
    assert CAUGHT in refusal(as_csv(march(lambda n: date(2031, n, 3).strftime(shown))))


def test_two_spellings_of_an_unbroken_run_are_read():
    assert len(read(as_csv(march(lambda n: date(2031, 3, n)))).traffic.dates) == 20


def test_a_flight():
    rows = [["name", "goal", "start", "end"], ["A", 5, date(2031, 4, 3), "16/05/2031"]]
    assert CAUGHT in refusal(workbook({"S": rows}), lambda c: read_contracts(stream(c), "c.xlsx"))
