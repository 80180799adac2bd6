import io
from pathlib import Path

import pytest
import xlsxwriter

from benchmarks import public_data
from gdplanner.errors import InputError
from gdplanner.tables.traffic import TrafficOptions, read_traffic

FILES = Path(__file__).parent / "samples"
PUBLIC = public_data.FOLDER
public = pytest.mark.skipif(not PUBLIC.is_dir(), reason=f"no public data sets in {PUBLIC}")


def stream(content):
    return io.BytesIO(content.encode() if isinstance(content, str) else content)


def read(content, **options):
    return read_traffic(stream(content), "t.csv", TrafficOptions(**options))


def cells(file):
    """The traffic as {"date value value": count}, without the zeros."""
    traffic = file.traffic
    return {
        " ".join([str(day), *values]): count
        for day, counts in zip(traffic.dates, traffic.counts.tolist(), strict=True)
        for values, count in zip(traffic.segments.rows(), counts, strict=True)
        if count
    }


def problems(content, reader=read, **options):
    with pytest.raises(InputError) as caught:
        reader(content, **options)
    return list(caught.value.problems)


def refusal(content, reader=read, **options):
    (problem,) = problems(content, reader, **options)
    return problem


def workbook(sheets, finish=lambda book: None):
    data = io.BytesIO()
    options = {"default_date_format": "dd/mm/yy", "strings_to_formulas": False, "in_memory": True}
    with xlsxwriter.Workbook(data, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
        finish(book)
    return data.getvalue()
