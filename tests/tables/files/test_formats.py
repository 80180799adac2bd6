"""Containers, encodings, separators and limits."""

import gzip
import io
import tracemalloc
import zipfile
from datetime import date, datetime

import pytest

from gdplanner import limits
from gdplanner.errors import InputError
from gdplanner.tables.files import unpack
from gdplanner.tables.traffic import read_traffic
from tests.tables.helpers import cells, problems, read, refusal, workbook

TEXT = "date,city,impressions\n2026-03-01,Zürich,5\n2026-03-02,Bern,7\n"
ROWS = [["date", "city", "impressions"], [date(2026, 3, 1), "Zürich", 5], [20260302, "Bern", 7]]
CELLS = {"2026-03-01 Zürich": 5, "2026-03-02 Bern": 7}


def archive(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as target:
        for name, content in files.items():
            target.writestr(name, content)
    return data.getvalue()


FORMS = {
    "gzip": gzip.compress(TEXT.encode()),
    "zip": archive({"a/t.csv": TEXT, "__MACOSX/a/._t.csv": "x", "README.txt": "x"}),
    "zipped workbook": archive({"t.xlsx": workbook({"Data": ROWS})}),
    "workbook": workbook({"Properties": [["Date", "Last week"]], "Empty": [], "Report data": ROWS}),
    "a sheet per day": workbook({"One": ROWS[:2], "Two": ROWS[::2]}),
    "UTF-16 with no mark": TEXT.encode("utf-16-le"),
    "UTF-32": TEXT.encode("utf-32"),
    "cp1252": TEXT.encode("cp1252"),
    "old Mac lines": TEXT.replace("\n", "\r"),
    "pipes": TEXT.replace(",", "|"),
    "declared separator": "sep=^\n" + TEXT.replace(",", "^"),
    "spaces around quotes": TEXT.replace("Zürich", ' "Zürich" '),
    "text kept from Excel": TEXT.replace("Bern", '"=""Bern"""'),
    "colour codes": TEXT.replace("Bern", "\x1b[32mBern\x1b[0m"),
    "a stray quote in a title": 'Our 5" screens\n' + TEXT,
}


@pytest.mark.parametrize("form", FORMS)
def test_form(form):
    assert cells(read(FORMS[form])) == CELLS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\n ,\n", "empty"),
        (b"%PDF-1.7\n", "not a CSV"),
        (b'[{"date": "2026-03-01"}]', "not a CSV"),
        (b"<!DOCTYPE html><title>Sign in</title>", "not a CSV"),
        (b"date" + b"," * 2**22, "Row 1 is longer than the limit"),
        (archive({"t.csv": TEXT}, zipfile.ZIP_BZIP2), "unusual compression"),
        (FORMS["gzip"][:-9], "damaged"),
        (FORMS["zip"][:60], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "not an Excel workbook"),
        (archive({"[Content_Types].xml": "<a/>"}), "not an Excel workbook"),
        (archive({"a.csv": TEXT, "b.csv": TEXT}), "holds 2 files"),
        (b"date,impressions\n", "no rows below the header"),
        (b"country,impressions\nUS,5\n", "No table with dates"),
        (TEXT.replace("Bern", '"Bern').encode(), "Row 3 has a cell"),
        (TEXT.encode() + "2026-03-03,Genève,1".encode("cp1252"), "Row 4 is not in the encoding"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable(content, cause):
    assert cause in refusal(content)


def test_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"gone\.csv: The file can't be opened \(No such file"):
        read_traffic(tmp_path / "gone.csv", "gone.csv")


def test_other_alphabets_need_their_encoding():
    content = "date,city,views\n2026-03-01,Москва,5\n".encode("cp1251")

    assert "--encoding" in refusal(content)
    assert cells(read(content, encoding="cp1251")) == {"2026-03-01 Москва": 5}
    assert "not a known text encoding" in refusal(content, encoding="hex")


def test_workbook_cells_keep_their_types():
    noon = datetime.fromisoformat("2026-03-04 12:00")
    content = workbook({"S": [["Date", "Zone id", "Forecast"], [noon, 12, 1.234]]})

    assert cells(read(content)) == {"2026-03-04 12": 1.234}


def test_merged_cells_speak_for_each_row():
    def merge(book):
        book.worksheets()[0].merge_range(1, 1, 2, 1, "Bern")

    assert cells(read(workbook({"S": ROWS}, merge))) == {"2026-03-01 Bern": 5, "2026-03-02 Bern": 7}


def test_a_merged_count_is_not_counted_twice():
    def merge(book):
        book.worksheets()[1].merge_range(1, 2, 2, 2, 1000)

    content = workbook({"Notes": [["x"], ["y"]], "Data": ROWS}, merge)
    assert "row 3, column “impressions”: “1000” is merged with the cell above" in refusal(content)


def test_a_problem_names_its_sheet():
    content = workbook({"Notes": [["x"]], "Data": [[], *ROWS, [20260303, "Bern", "many"]]})

    assert refusal(content) == (
        "t.csv: Sheet “Data”, row 5, column “impressions”: “many” is not a number."
    )


def test_rows_are_lines_of_the_file():
    content = 'Title\n\ndate,city,views\n2026-03-01,"New\nYork",5\n\n2026-03-02,Bern,-1\n'

    assert refusal(content) == "t.csv: Row 7, column “views”: “-1” is negative."


def test_twenty_bad_rows_are_listed():
    listed = problems("date,views\n2026-03-01,1\n" + "2026-02-30,1\n2026-03-01,x\n" * 30)

    assert [problem.split(",")[0] for problem in listed[:20]] == [
        f"t.csv: Row {row}" for row in range(3, 23)
    ]
    assert listed[20:] == ["t.csv: 40 more rows have problems."]


@pytest.mark.parametrize(
    ("limit", "value", "form", "cause"),
    [
        ("UPLOAD_BYTES", 20, "pipes", "larger than the limit"),
        ("UNPACKED_BYTES", 20, "gzip", "unpacks past the limit"),
        ("UNPACKED_BYTES", 20, "zip", "unpacks past the limit"),
        ("UNPACKED_BYTES", 20, "workbook", "unpacks past the limit"),
        ("ROWS", 1, "pipes", "rows; the limit is 1."),
        ("ATTRIBUTES", 0, "pipes", "attributes; the limit is 0."),
        ("SEGMENTS", 1, "pipes", "the limit of 1 segments"),
    ],
)
def test_limits(monkeypatch, limit, value, form, cause):
    monkeypatch.setattr(limits, limit, value)

    assert cause in refusal(FORMS[form])


@pytest.mark.parametrize("form", ["gzip", "zip", "workbook"])
def test_a_large_stream_is_measured_and_then_read(monkeypatch, form):
    monkeypatch.setattr(unpack, "_KEPT_UNMEASURED", 10)

    assert cells(read(FORMS[form])) == CELLS


def test_too_much_is_refused_before_it_is_kept(monkeypatch):
    monkeypatch.setattr(unpack, "_KEPT_UNMEASURED", 2**20)
    content = gzip.compress(b"1,2\n" * 2**24, 1)

    tracemalloc.start()
    problem = refusal(content)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()

    assert "16,777,216 rows" in problem
    assert peak < 2**24


def test_a_far_off_cell_is_refused_before_the_sheet_is_loaded():
    content = workbook({"S": ROWS}, lambda book: book.worksheets()[0].write("XFD1048576", 1))

    assert "1,048,576 rows and 16,384 columns" in refusal(content)
