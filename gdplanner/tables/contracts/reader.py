"""Reading contracts from a sales sheet or a CRM's export."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import repeat
from typing import TypeVar

import polars as pl

from gdplanner import limits
from gdplanner.engine.terms import Terms
from gdplanner.errors import InputError
from gdplanner.tables.columns.days import NO_DAY, NOT_A_DATE, read_days
from gdplanner.tables.columns.numbers import Mark
from gdplanner.tables.contracts import cells
from gdplanner.tables.contracts.columns import (
    check_one_currency,
    check_units,
    check_unread_columns,
    contract_columns,
    is_contract_header,
)
from gdplanner.tables.files.problems import Problems, naming, quote
from gdplanner.tables.files.table import Table, find_tables, read_grid
from gdplanner.tables.files.unpack import Source
from gdplanner.tables.files.words import TOTAL_ROW

T = TypeVar("T")

# Alone in a row, these are not titles: a rule that continues the row above, a number or a date,
# and a whole contract written with another separator.
_LIKE_DATA = r"\w\s*!?=\s*\w|^[^\pL]*\d[^\pL]*$|([,;\t].*){3}"


@dataclass(frozen=True)
class ContractRow:
    row: int  # the line in the file
    name: str
    advertiser: str  # "" if none
    cpm: Decimal  # 0 if none
    terms: Terms
    external_id: str  # "" if none
    status: str = ""  # in the file's own words
    stated: frozenset[str] = field(default=frozenset(), compare=False)  # fields with a column
    unread: tuple[str, ...] = field(default=(), compare=False)  # headers of other filled cells


@dataclass(frozen=True)
class ContractFile:
    name: str
    rows: list[ContractRow]
    warnings: Sequence[str] = ()


def read_contracts(
    source: Source, name: str, *, date_order: str | None = None, encoding: str | None = None
) -> ContractFile:
    with naming(name):
        grid = read_grid(source, encoding, is_contract_header)
        problems = Problems(grid)
        sheets = [_Sheet(table, problems) for table in find_tables(grid, is_contract_header)]
        if not sheets:
            raise InputError(
                "No header row was found. Contracts need the columns name, goal, start and end, "
                "and may have advertiser, pacing, cpm, targeting and external id."
            )
        if (count := sum(len(sheet.table) for sheet in sheets)) > limits.BOOK_CONTRACTS:
            raise InputError(
                f"The file has {count:,} contracts; the limit is {limits.BOOK_CONTRACTS:,}."
            )
        _check_external_ids(sheets, problems)
        contracts = [contract for sheet in sheets for contract in sheet.contracts(date_order)]
        problems.raise_any()
        return ContractFile(name, contracts, grid.warnings)


class _Sheet:
    """The contracts under one header."""

    def __init__(self, table: Table, problems: Problems) -> None:
        self.columns = contract_columns(table)
        self.table = _without_titles_and_totals(table, self.columns)
        self._problems = problems

    def contracts(self, date_order: str | None) -> list[ContractRow]:
        """Empty if the file has problems."""
        self._problems.flag_overflow(self.table)
        self._problems.flag_merged(self.table, self.columns["goal"])
        check_units(self.table, self._problems)
        check_unread_columns(self.table, self.columns, self._problems)
        if "cpm" in self.columns:
            check_one_currency(self.table, self.columns["cpm"], self._problems)
        mark: Mark = "," if self.table.grid.separator == ";" else "."
        goal = partial(cells.parse_goal, amounts=cells.quantities(self.texts("goal"), mark))
        cpm = partial(cells.parse_cpm, amounts=cells.prices(self.texts("cpm"), mark))

        names = self._parse("name", cells.parse_name)
        advertisers = self._parse("advertiser", cells.parse_text)
        external_ids = self._parse("external_id", cells.parse_text)
        cpms = self._parse("cpm", cpm)
        goals = self._parse("goal", goal)
        pacings = self._parse("pacing", cells.parse_pacing)
        targetings = self._parse("targeting", cells.parse_targeting)
        starts, ends = self._flights(date_order)
        if self._problems:
            return []
        lines = self.table.grid.lines[self.table.rows].tolist()
        dates = map(date.fromordinal, starts), map(date.fromordinal, ends)
        terms = map(Terms, goals, *dates, pacings, targetings)
        columns = lines, names, advertisers, cpms, terms, external_ids, self.texts("status")
        stated = repeat(frozenset(self.columns))
        return list(map(ContractRow, *columns, stated, self._unread()))

    def _unread(self) -> list[tuple[str, ...]]:
        headers = self.table.headers
        others = [column for column in range(len(headers)) if column not in self.columns.values()]
        filled = [self.table.column(column).filled() for column in others]
        return [
            tuple(
                headers[column] for column, cells in zip(others, filled, strict=True) if cells[row]
            )
            for row in range(len(self.table))
        ]

    def texts(self, name: str) -> pl.Series:
        if name not in self.columns:
            return pl.Series([""] * len(self.table), dtype=pl.String)
        column = self.table.column(self.columns[name])
        return column.texts.gather(column.codes)

    def _parse(self, name: str, parse: Callable[[str], T]) -> list[T]:
        values = []
        for row, text in zip(self.table.rows.tolist(), self.texts(name), strict=True):
            try:
                values.append(parse(text))
            except InputError as error:
                self._problems.add(self.table, row, self.columns[name], str(error))
        return values

    def _flights(self, date_order: str | None) -> tuple[list[int], list[int]]:
        table, start, end = self.table, self.columns["start"], self.columns["end"]
        starts, ends = read_days(table, [start, end], date_order).T
        self._problems.flag(table, starts == NO_DAY, start, NOT_A_DATE)
        self._problems.flag(table, ends == NO_DAY, end, NOT_A_DATE)
        self._problems.flag(table, ends < starts, end, "is before the start")
        return starts.tolist(), ends.tolist()


def _without_titles_and_totals(table: Table, columns: dict[str, int]) -> Table:
    known = table.columns(list(columns.values()))
    title = (known.filled().sum(axis=1) <= 1) & ~known.matches(_LIKE_DATA).any(axis=1)
    undated = ~table.columns([columns["start"], columns["end"]]).matches(r"\d").any(axis=1)
    naming_columns = [columns[f] for f in ("name", "advertiser", "targeting") if f in columns]
    unnamed = ~table.columns(naming_columns).filled().any(axis=1)
    total = unnamed | table.whole_rows().matches(TOTAL_ROW).any(axis=1)
    comment = table.column(0).matches(r"^#\s")
    return table.keep(~(title | (undated & (total | comment))))


def _check_external_ids(sheets: list[_Sheet], problems: Problems) -> None:
    first_rows: dict[str, int] = {}
    for sheet in sheets:
        for row, text in zip(sheet.table.rows.tolist(), sheet.texts("external_id"), strict=True):
            if text and (first := first_rows.setdefault(text, row)) != row:
                cause = f"{quote(text)} is also the id in {sheet.table.grid.place(first)}."
                problems.add(sheet.table, row, sheet.columns["external_id"], cause)
