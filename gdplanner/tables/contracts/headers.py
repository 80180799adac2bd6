"""Finding a table whose header is in words that we don't know."""

from itertools import pairwise

from gdplanner.tables.columns.days import dated_share
from gdplanner.tables.files.delimited import HeaderTest
from gdplanner.tables.files.grid import Cells, Grid
from gdplanner.tables.files.table import Table, find_tables

_TOP_ROWS = 60


def tables_under(grid: Grid, is_header: HeaderTest, *, dates: int) -> list[Table]:
    """Failing a known header: the first row of words that has enough dates just below it."""
    if tables := find_tables(grid, is_header):
        return tables
    rows = [
        row for row in range(len(grid.codes))[:_TOP_ROWS] if grid.filled_per_row[row] > dates + 1
    ]
    for row, below in pairwise(rows):
        if not _dates_in(grid, row) and _dates_in(grid, below) >= dates:
            return find_tables(grid, grid.row(row).__eq__)
    return []


def _dates_in(grid: Grid, row: int) -> int:
    cells = Cells(grid.texts, grid.codes[row]).compact()
    return round(dated_share(cells) * int(grid.filled_per_row[row]))
