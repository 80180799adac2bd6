from io import BytesIO

import pytest

from gdplanner.engine.frequencies import Frequencies
from gdplanner.errors import InputError
from gdplanner.tables.traffic.frequencies import read_frequencies

HEADER = "period,impressions,visitors\n"


def read(text):
    return read_frequencies(BytesIO(text.encode()), "visitors.csv")


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "day,1,5200\nday,2.5,1100\nweek,4,3000\n",
        "By frequency\n\nUnique users;Frequency;Impressions;Period\n3.000;4;12.000;Weekly\n"
        "1.100;2,5;2.750;Day\n5.200;1;5.200;Day\n700;0;0;Day\n9.300;;19.950;Total\n",
    ],
)
def test_a_table_is_read(text):
    file = read(text)
    assert file.frequencies == Frequencies(day=((1, 5200), (2.5, 1100)), week=((4, 3000),))
    assert not file.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n", "No header row"),
        ("impressions,visitors\n1,2\n", "no column “period”"),
        (HEADER, "no visitor who saw an ad"),
        (HEADER + "day,1,5\nmonth,1,5\n", "Row 3.*“month” is neither day nor week"),
        (HEADER + "day,10+,5\n", "Row 2.*“10\\+” is a range"),
        (HEADER + "day,1,-5\n", "Row 2, column “visitors”"),
        (HEADER + "day,,\n", "Row 2.*empty"),
        (HEADER + "day,0.5,5\n", "Row 2.*from 1 to"),
        (HEADER + "day,1,5\nweek,1,5\nday,1,6\n", "Row 4.*earlier row"),
        (HEADER + "day,1,5,200\n", "Row 2.*past the last header"),
    ],
)
def test_bad_tables_name_the_file_row_and_cause(text, message):
    with pytest.raises(InputError, match=f"visitors.csv.*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("rows", "warning"), [("day,2,5\n", "no rows for a week"), ("day,9,5\nweek,2,5\n", "swapped")]
)
def test_doubts_are_warnings(rows, warning):
    assert warning in read(HEADER + rows).warnings[0]
