"""What a form needs: how the file was understood, and the choices when it was not."""

import pytest

from gdplanner.tables.files.questions import Question
from gdplanner.tables.traffic.preview import Column, Role, SkippedRow
from tests.tables.helpers import cells, read


def test_each_column_has_a_role():
    file = read(",Day,Country,Views,Revenue,Notes\n0,2026-03-01,US,5,1.50,checked\n")

    assert file.columns == (
        Column("", Role.IGNORED, "0"),
        Column("Day", Role.DATE, "2026-03-01"),
        Column("Country", Role.ATTRIBUTE, "US"),
        Column("Views", Role.COUNT, "5"),
        Column("Revenue", Role.MEASURE, "1.50"),
        Column("Notes", Role.IGNORED, "checked"),
    )
    across = read("date,a,b,Total\n2026-03-01,1,2,3\n")
    assert [column.role for column in across.columns] == ["date", "segment", "segment", "total"]


def test_each_skipped_row_has_a_reason():
    file = read(
        "Report,March\n\ndate,os,views\n2026-03-01,iOS,5\n2026-03-01,Total,5\ndate,os,views\n"
        "Total,,5\nMade by hand\n\nPage,Users\n"
    )

    assert file.skipped_rows == (
        SkippedRow("row 1", "above the header", "Report | March"),
        SkippedRow("row 5", "a subtotal", "2026-03-01 | Total | 5"),
        SkippedRow("row 6", "a repeat of the header", "date | os | views"),
        SkippedRow("row 7", "a total", "Total | 5"),
        SkippedRow("row 8", "a title or a note", "Made by hand"),
        SkippedRow("row 10", "not part of the table", "Page | Users"),
    )


def test_only_the_first_skipped_rows_are_listed():
    file = read("date,views\n2026-03-01,5\n" + "# note\n" * 30)

    assert (file.skipped, len(file.skipped_rows)) == (30, 20)


@pytest.mark.parametrize(
    ("content", "option", "choices"),
    [
        ("date,foo,bar,os\n2026-03-01,2,3,iOS", "count", ("foo", "bar", "rows")),
        ("date,views\n03/04/2026,5", "date_order", ("dmy", "mdy")),
        ("date,views\n2026-03-01,1.234", "decimal_mark", (".", ",")),
        ("Made,Served,views\n2026-04-01,2026-03-01,5", "date_column", ("Made", "Served")),
        ("time,os,slot,clicks\n2026-03-01 10:11:12,iOS,2,0", "attributes", ("os", "slot")),
    ],
)
def test_every_answer_to_a_question_reads_the_file_differently(content, option, choices):
    with pytest.raises(Question, match=r"^t\.csv: ") as caught:
        read(content)

    assert (caught.value.option, caught.value.choices) == (option, choices)
    answers = [(choice,) if option == "attributes" else choice for choice in choices]
    assert len({str(cells(read(content, **{option: answer}))) for answer in answers}) == len(
        choices
    )


def test_a_remembered_column_that_is_gone_is_asked_for_again():
    with pytest.raises(Question) as caught:
        read("date,views\n2026-03-01,5", count="Visits")

    assert (caught.value.option, caught.value.choices) == ("count", ("date", "views"))
