"""What became of each column and row, for a person to check before importing."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from gdplanner.errors import MOST_LISTED
from gdplanner.tables.files.grid import Integers
from gdplanner.tables.files.table import Table
from gdplanner.tables.traffic.kinds import Kind
from gdplanner.tables.traffic.layout import Layout
from gdplanner.wording import shortened


class Role(StrEnum):
    DATE = "date"
    COUNT = "count"
    ATTRIBUTE = "attribute"
    SEGMENT = "segment"  # holds one segment's counts
    TOTAL = "total"  # adds up the segments' columns
    MEASURE = "measure"  # numbers that are not used
    IGNORED = "ignored"


@dataclass(frozen=True)
class Column:
    header: str  # "" if it has none
    role: Role
    example: str  # its cell in the first row of traffic


@dataclass(frozen=True)
class SkippedRow:
    place: str  # “row 7”, or “sheet “Data”, row 7”
    reason: str
    text: str


def describe_columns(body: Table, layout: Layout, date_column: int) -> tuple[Column, ...]:
    roles: dict[int | None, Role] = {
        **dict.fromkeys(layout.of_kind(Kind.MEASURE, Kind.NUMBER), Role.MEASURE),
        **dict.fromkeys(layout.attributes, Role.ATTRIBUTE),
        **dict.fromkeys(layout.counts, Role.SEGMENT if layout.across else Role.COUNT),
        layout.row_total: Role.TOTAL,
        date_column: Role.DATE,
    }
    examples = body.grid.row(body.rows[0])
    return tuple(
        Column(header, roles.get(column, Role.IGNORED), shortened(examples[column]))
        for column, header in enumerate(body.headers)
    )


def describe_skipped(
    body: Table, reasons: Mapping[str, Integers]
) -> tuple[int, tuple[SkippedRow, ...]]:
    """How many rows are neither empty, nor the header, nor traffic, and the first of them.

    `reasons` gives the rows that were skipped within the table.
    """
    grid = body.grid
    skipped = grid.filled_per_row > 0
    skipped[body.rows] = skipped[body.header_row] = False
    rows = np.flatnonzero(skipped)

    def describe(row: int) -> SkippedRow:
        reason = next((reason for reason, found in reasons.items() if row in found), None)
        if row in body.header_rows:
            reason = "a repeat of the header"
        outside = "above the header" if row < body.header_row else "not part of the table"
        text = shortened(" | ".join(filter(None, grid.row(row))))
        return SkippedRow(grid.place(row), reason or outside, text)

    return len(rows), tuple(map(describe, rows[:MOST_LISTED].tolist()))
