"""Excel workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import reduce

import numpy as np
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from gdplanner.errors import InputError
from gdplanner.tables.files.grid import Grid, check_size, from_rows, trimmed
from gdplanner.tables.files.unpack import DAMAGE, ZIP, check_unpacked_size, read_member

_XLS = b"\xd0\xcf\x11\xe0"
_MAX_CELLS = 30_000_000
_FILLED_CELL = re.compile(rb'[<:]c\s[^>]*?\br="([A-Z]{1,9})(\d{1,9})"[^>/]*>')


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, _XLS))


def read_workbook(data: bytes) -> Grid:
    """Every visible sheet, with each cell as the text that says the same."""
    sheets: dict[int, str] = {}
    lines: list[int] = []
    merged: dict[int, list[int]] = {}

    def rows(workbook: CalamineWorkbook) -> Iterator[list[str]]:
        for sheet in workbook.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible:
                sheets[len(lines)] = sheet.name
                content = workbook.get_sheet_by_name(sheet.name)
                for (top, left), (bottom, _) in content.merged_cell_ranges or ():
                    below = range(top + 1, min(bottom, (content.end or (0, 0))[0]) + 1)
                    merged.setdefault(left, []).extend(len(lines) + row for row in below)
                for line, row in enumerate(_rows(content), 1):
                    lines.append(line)
                    yield row

    try:
        stream = _repack(data) if data.startswith(ZIP) else io.BytesIO(data)
        with CalamineWorkbook.from_filelike(stream) as workbook:
            cells = from_rows(rows(workbook))
    except InputError:
        raise
    except (CalamineError, *DAMAGE, ValueError) as error:
        raise InputError(
            "This is not an Excel workbook, or it is damaged or locked with a password."
        ) from error
    return Grid(trimmed(cells.texts), cells.codes, np.array(lines, np.int32), sheets, merged=merged)


def _repack(data: bytes) -> io.BytesIO:
    """Check the sizes, and retype error cells as text: calamine would give #REF! as a blank."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as target:
        check_unpacked_size(sum(member.file_size for member in source.infolist()))
        for name in dict.fromkeys(source.namelist()):
            content = read_member(source, source.getinfo(name))
            if b"sheetData" in content:
                _check_extent(content)
                content = content.replace(b' t="e"', b' t="str"')
            target.writestr(name, content)
    packed.seek(0)
    return packed


def _check_extent(sheet: bytes) -> None:
    """calamine allocates the whole rectangle, so one far-off cell can cost gigabytes."""
    letters, rows = {b"A"}, 0
    for cell in _FILLED_CELL.finditer(sheet):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    columns = max(reduce(lambda n, letter: 26 * n + letter - 64, name, 0) for name in letters)
    check_size(rows, columns, _MAX_CELLS)


def _rows(sheet: CalamineSheet) -> Iterator[list[str]]:
    rows = sheet.to_python(skip_empty_area=False)
    # A cell merged downwards speaks for each of its rows.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            row[left : left + 1] = rows[top][left : left + 1]
    return ([_text(value) for value in row] for row in rows)


def _text(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    text = f"{value:.15g}"  # Excel's own precision, which hides binary noise
    # One more zero keeps 1.234 from being taken for a thousands point.
    return text + "0" if text[-4:-3] == "." else text
