"""Checking what was read against the totals that the file states."""

from collections.abc import Iterator

import numpy as np

from gdplanner.engine.arrays import Flags, Floats
from gdplanner.tables.columns.counts import to_floats
from gdplanner.tables.files.table import Table
from gdplanner.terms.amounts import Mark


def check_total_rows(totals: Table, columns: list[int], mark: Mark, read: float) -> Iterator[str]:
    """Warn unless one total row, or all of them together, give what was read."""
    values = to_floats(totals, columns, mark)
    stated = np.nansum(values, axis=1)
    if not np.isnan(values).all() and not _agree(np.append(stated, stated.sum()), read).any():
        largest = stated.argmax()
        yield (
            f"The total in {totals.grid.place(totals.rows[largest])} is {stated[largest]:,.0f}, "
            f"but the rows add up to {read:,.0f}."
        )


def check_total_column(table: Table, column: int, mark: Mark, read: Floats) -> Iterator[str]:
    stated = to_floats(table, [column], mark)[:, 0]
    differing = np.flatnonzero(~_agree(stated, read) & ~np.isnan(stated))
    if len(differing):
        first = differing[0]
        yield (
            f"Column {table.title(column)} differs from the sum of the segments in "
            f"{len(differing):,} of the rows: {table.grid.place(table.rows[first])} gives "
            f"{stated[first]:,.0f}, but adds up to {read[first]:,.0f}."
        )


def _agree(stated: Floats, read: Floats | float) -> Flags:
    return np.isclose(stated, read, rtol=1e-12, atol=0.5)
