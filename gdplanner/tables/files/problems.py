"""Telling the person what is wrong, and where."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from gdplanner.engine.arrays import Flags
from gdplanner.errors import MOST_LISTED, InputError
from gdplanner.tables.files.grid import Grid
from gdplanner.tables.files.table import Table
from gdplanner.wording import quote


@contextmanager
def naming(file_name: str) -> Iterator[None]:
    """Put the file's name before each problem that is raised."""
    try:
        yield
    except InputError as error:
        raise error.within(file_name) from error


class Problems:
    """Gathers bad cells, so that a file can be mended in one go."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._bad = np.zeros(len(grid.codes), np.bool_)
        self._messages: dict[tuple[int, int], str] = {}

    def __bool__(self) -> bool:
        return bool(self._messages)

    def add(self, table: Table, row: int, column: int, message: str) -> None:
        """The row is an index into the grid. A cell's first problem is the one that is shown."""
        self._bad[row] = True
        place = self._grid.place(row)
        self._messages.setdefault(
            (row, column), f"{place[0].upper()}{place[1:]}, column {table.title(column)}: {message}"
        )

    def flag(self, table: Table, bad: Flags, column: int, cause: str) -> None:
        """The cause follows the cell's text, as in “x” is not a date."""
        rows = table.rows[bad]
        self._bad[rows] = True
        for row in rows[:MOST_LISTED].tolist():
            text = self._grid.texts[int(self._grid.codes[row, column])]
            self.add(
                table, row, column, f"{quote(text)} {cause}." if text else "the cell is empty."
            )

    def flag_merged(self, table: Table, column: int) -> None:
        """For a column of amounts. A name that is merged over rows is meant for each of them."""
        if rows := self._grid.merged.get(column):
            cause = "is merged with the cell above, so it would count twice"
            self.flag(table, np.isin(table.rows, rows), column, cause)

    def flag_overflow(self, table: Table) -> None:
        """Cells past the header mean that a separator inside a value has shifted the row."""
        for column in range(len(table.headers), self._grid.codes.shape[1]):
            cause = (
                "is past the last header (name the column, or quote values that hold separators)"
            )
            self.flag(table, table.column(column).filled(), column, cause)

    def raise_any(self) -> None:
        rows = np.flatnonzero(self._bad)
        if not len(rows):
            return
        last = rows[:MOST_LISTED][-1]
        listed = [text for (row, _), text in sorted(self._messages.items()) if row <= last]
        if (more := len(rows) - MOST_LISTED) > 0:
            listed.append(f"{more:,} more {'row has' if more == 1 else 'rows have'} problems.")
        raise InputError(*listed)
