"""Reading an ad server's report of delivery by contract and day."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from gdplanner import limits
from gdplanner.engine.arrays import Flags, Floats
from gdplanner.engine.segments import distinct_rows, tidy
from gdplanner.errors import InputError
from gdplanner.tables.columns.counts import check_counts, count_mark, to_floats
from gdplanner.tables.columns.dated import are_notes, are_totals, row_days
from gdplanner.tables.columns.days import NO_DAY, NOT_A_DATE
from gdplanner.tables.columns.subtotals import find_subtotals
from gdplanner.tables.contracts.actual_roles import KEYS, ROLES, ActualRoles, By, is_actuals_header
from gdplanner.tables.contracts.answers import Answers, Column, described, names
from gdplanner.tables.contracts.headers import tables_under
from gdplanner.tables.files.grid import Integers
from gdplanner.tables.files.problems import Problems, naming
from gdplanner.tables.files.table import Table, read_grid
from gdplanner.tables.files.unpack import Source
from gdplanner.wording import counted


@dataclass(frozen=True)
class ActualRow:
    row: int  # the line in the file
    contract: str  # the cell that names the contract
    by: By  # the kind of column that it came from
    day: date
    impressions: int
    name: str = field(default="", compare=False)  # if it has one, to check an id by


@dataclass(frozen=True)
class ActualsFile:
    name: str
    rows: list[ActualRow]
    warnings: Sequence[str] = ()


def read_actuals(
    source: Source, name: str, *, date_order: str | None = None, encoding: str | None = None
) -> ActualsFile:
    """The rows as they stand: a contract may have several on one day."""
    return ActualsSheet(source, name, encoding).read(Answers(date_order=date_order))


class ActualsSheet:
    """A file that is open, and can be read again with other answers."""

    def __init__(self, source: Source, name: str, encoding: str | None = None) -> None:
        self.name = name
        with naming(name):
            grid = read_grid(source, encoding, is_actuals_header)
            if not (tables := tables_under(grid, is_actuals_header, dates=1)):
                raise InputError(
                    "No header row was found. Actuals need the columns date, impressions, "
                    "and one of contract id, external id and contract."
                )
            if len(filled := [table for table in tables if len(table)]) > 1:
                places = " and ".join(grid.place(table.header_row) for table in filled[:2])
                raise InputError(
                    f"There are different tables of delivery in {places}. Keep just one."
                )
        self._table = (filled or tables)[0]
        self.headers = names(self._table)

    def describe(self, answers: Answers) -> list[Column]:
        with naming(self.name):
            return described(self._table, ActualRoles(self._table, answers).by_column)

    def read(self, answers: Answers) -> ActualsFile:
        warnings = list(self._table.grid.warnings)
        if not len(self._table):
            return ActualsFile(self.name, [], warnings)
        with naming(self.name):
            answers.check(self.headers, ROLES)
            roles = ActualRoles(self._table, answers)
            if roles.questions:
                raise InputError(*roles.questions)
            warnings += [f"{self.name}: {note}" for note in roles.notes]
            rows = _read_table(self._table, roles.columns, answers.date_order, warnings)
        return ActualsFile(self.name, rows, warnings)


def _read_table(
    table: Table, columns: dict[str, int], date_order: str | None, warnings: list[str]
) -> list[ActualRow]:
    problems = Problems(table.grid)
    keys = {key: columns[key] for key in KEYS if key in columns}
    date_column, count = columns["date"], columns["delivered"]
    days = row_days(table, date_column, date_order, None)

    undated = table.keep(days == NO_DAY)
    skipped = are_notes(undated) | are_totals(undated, [date_column, *keys.values()])
    problems.flag(undated, ~skipped, date_column, NOT_A_DATE)
    named = table.columns(list(keys.values()))
    kept = (days != NO_DAY) & ~named.matches(r"(?i)^(?:grand |sub)?total$").any(axis=1)
    body, days = table.keep(kept), days[kept]
    problems.flag_overflow(body)

    counts = to_floats(body, [count], count_mark(table, [count]))[:, 0]
    check_counts(body, count, counts, problems)
    problems.flag(body, counts != np.floor(counts), count, "is not a whole number")
    contracts = _contracts(body, keys, problems)
    problems.raise_any()

    is_subtotal = _subtotals(body, list(keys.values()), days, counts)
    if is_subtotal.any():
        first = body.grid.place(body.rows[is_subtotal][0])
        warnings.append(f"Left out {counted(is_subtotal.sum(), 'subtotal')}, the first in {first}.")
    labels = body.column(keys["name"]).to_list() if "name" in keys else [""] * len(body)
    dates = {day: date.fromordinal(day) for day in np.unique(days).tolist()}
    lines = body.grid.lines[body.rows].tolist()
    return [
        ActualRow(line, contract, by, dates[day], int(impressions), tidy(label))
        for line, (contract, by), day, impressions, label, left_out in zip(
            lines, contracts, days.tolist(), counts.tolist(), labels, is_subtotal, strict=True
        )
        if not left_out
    ]


def _subtotals(table: Table, keys: list[int], days: Integers, counts: Floats) -> Flags:
    """A report that is also split by device, say, may sum each contract's day in a row."""
    others = (table.column(c) for c in range(len(table.headers)) if c not in keys)
    splits = [cells for cells in others if cells.matches(r"\pL").any()][: limits.ATTRIBUTES]
    if not splits:
        return np.zeros(len(table), np.bool_)
    groups, _ = distinct_rows(
        [days - days.min(), *(table.column(c).codes for c in keys)], len(table)
    )
    return find_subtotals(splits, groups, counts[:, np.newaxis])


def _contracts(body: Table, keys: dict[str, int], problems: Problems) -> list[tuple[str, By]]:
    cells = body.columns(list(keys.values()))
    filled = cells.filled()
    problems.flag(body, filled.sum(axis=1) == 0, next(iter(keys.values())), "names no contract")
    texts, kinds = [tidy(text) for text in cells.texts], [KEYS[key][0] for key in keys]
    first = filled.argmax(axis=1)
    codes = cells.codes[np.arange(len(body)), first]
    return [(texts[c], kinds[k]) for c, k in zip(codes.tolist(), first.tolist(), strict=True)]
