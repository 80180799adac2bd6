"""Tables under one header that cover the same days, and so may count different things."""

from dataclasses import replace

import numpy as np

from gdplanner.engine.segments import distinct_rows
from gdplanner.tables.columns.dated import date_columns, row_days
from gdplanner.tables.files import words
from gdplanner.tables.files.grid import Grid, Integers
from gdplanner.tables.files.questions import Question
from gdplanner.tables.files.table import Table
from gdplanner.tables.traffic.kinds import Kind, column_kinds
from gdplanner.wording import quote

ALL_TABLES = "all"

_TITLE_ROWS = 4


def choose_block(table: Table, stated: str | None) -> Table:
    """Pages and months are joined. Of tables that repeat each other's rows, one is read."""
    if len(table.header_rows) == 1 or (stated or "").casefold() == ALL_TABLES:
        return table
    titles = [_title(table.grid, row) or f"Table {n}" for n, row in enumerate(table.header_rows, 1)]
    names = list(dict.fromkeys(titles))
    block_of_header = np.array([names.index(title) for title in titles])
    block = block_of_header[np.searchsorted(table.header_rows, table.rows) - 1]
    if stated:
        chosen = [name for name in names if name.casefold() == stated.strip().casefold()]
    elif not _overlap(table, block):
        return table
    else:
        ranks = {name: words.count_rank(words.key(name)) for name in names}
        best = min((rank for rank in ranks.values() if rank is not None), default=-1)
        chosen = [name for name in names if ranks[name] == best]
    if len(chosen) != 1:
        lead = f"There is no table {quote(stated)}. " if stated else ""
        raise Question(
            f"{lead}The file has several tables with the same columns: "
            f"{', '.join(map(quote, names[:12]))}. Name the table that counts impressions (--table "
            f"on the command line), or give “{ALL_TABLES}” if they are separate traffic.",
            option="table",
            choices=[*names, ALL_TABLES],
        )
    index = names.index(chosen[0])
    header_rows = np.array(table.header_rows)[block_of_header == index]
    return replace(table, header_rows=tuple(header_rows.tolist()), rows=table.rows[block == index])


def _title(grid: Grid, header_row: int) -> str:
    """The lone cells above a header, or else the name of its sheet."""
    sheet = max((start for start in grid.sheets if start <= header_row), default=0)
    lines: list[str] = []
    for row in range(header_row - 1, max(header_row - _TITLE_ROWS, sheet) - 1, -1):
        if grid.filled_per_row[row] > 1 or (lines and not grid.filled_per_row[row]):
            break
        if text := "".join(grid.row(row)).strip("#-= "):
            lines.insert(0, text)
    if len(grid.sheets) > 1:
        lines.insert(0, grid.sheets[sheet])
    return ": ".join(lines)


def _overlap(table: Table, block: Integers) -> bool:
    """Whether most rows of some block have the date and labels of an earlier block's row."""
    dates = date_columns(table)
    kinds = column_kinds(table, dates)
    keys = {c: table.column(c).codes for c in kinds if kinds[c] in (Kind.LABEL, Kind.TIME)}
    if words.DAY_OFFSET.fullmatch(words.key(table.headers[dates[0]])):
        keys[dates[0]] = row_days(table, dates[0], None, None)
    group, first_rows = distinct_rows(list(keys.values()), len(table))
    is_data = table.grid.filled_per_row[table.rows] > 1
    repeats = is_data & (block[first_rows[group]] != block)
    return bool((2 * np.bincount(block, repeats) > np.bincount(block, is_data)).any())
