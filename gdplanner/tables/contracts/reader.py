"""Reading contracts from a sales sheet or a CRM's export."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

import polars as pl

from gdplanner import limits
from gdplanner.engine.terms import Terms
from gdplanner.errors import InputError
from gdplanner.tables.columns.days import NO_DAY, NOT_A_DATE, read_days
from gdplanner.tables.contracts.cells import cell_parser
from gdplanner.tables.contracts.columns import (
    check_one_currency,
    check_units,
    check_unread_columns,
    contract_columns,
    is_contract_header,
)
from gdplanner.tables.files.problems import Problems, naming
from gdplanner.tables.files.table import Table, find_tables, read_grid
from gdplanner.tables.files.unpack import Source
from gdplanner.tables.files.words import TOTAL_ROW
from gdplanner.terms.declared import (
    DEFAULTS,
    PLANNED,
    TERMS,
    Term,
    Values,
    conflicts,
    terms_of,
    values_of,
)
from gdplanner.terms.types import Day
from gdplanner.wording import quote

_NAMED = ("name", "advertiser", "cpm", "external_id")
_BAD = object()
_BLANKS = DEFAULTS | {"advertiser": ""}  # the import names a stand-in for the advertiser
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
    others: Values = field(default_factory=dict, compare=False)  # terms with no field above

    @classmethod
    def of(cls, row: int, values: Values, **about: Any) -> "ContractRow":
        named = {name: values[name] for name in _NAMED}
        others = {name: values[name] for name in TERMS.keys() - PLANNED.keys() - named.keys()}
        return cls(row, terms=terms_of(values), others=others, **named, **about)

    @property
    def values(self) -> dict[str, Any]:
        return (
            {name: getattr(self, name) for name in _NAMED} | values_of(self.terms) | {**self.others}
        )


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
        if "goal" in self.columns:
            self._problems.flag_merged(self.table, self.columns["goal"])
        check_units(self.table, self._problems)
        check_unread_columns(self.table, self.columns, self._problems)
        if "cpm" in self.columns:
            check_one_currency(self.table, self.columns["cpm"], self._problems)
        read = {name: self._parse(t) for name, t in TERMS.items() if not isinstance(t.type, Day)}
        read["start"], read["end"] = self._flights(date_order)
        rows = [dict(zip(read, cells, strict=True)) for cells in zip(*read.values(), strict=True)]
        for row, values in zip(self.table.rows.tolist(), rows, strict=True):
            if _BAD not in (values[name] for name in PLANNED):
                for name, cause in conflicts(values).items():
                    column = self.columns.get(name, self.columns["name"])
                    self._problems.add(self.table, row, column, cause)
        if self._problems:
            return []
        lines, stated = self.table.grid.lines[self.table.rows].tolist(), frozenset(self.columns)
        return [
            ContractRow.of(line, values, status=status, stated=stated, unread=unread)
            for line, values, status, unread in zip(
                lines, rows, self.texts("status"), self._unread(), strict=True
            )
        ]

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

    def _parse(self, term: Term) -> list[Any]:
        texts, values = self.texts(term.name), []
        parse = cell_parser(term, texts, "," if self.table.grid.separator == ";" else ".")
        for row, text in zip(self.table.rows.tolist(), texts, strict=True):
            try:
                if not text and term.name not in _BLANKS:
                    raise InputError("the cell is empty.")
                values.append(parse(text) if text else _BLANKS[term.name])
            except InputError as error:
                self._problems.add(self.table, row, self.columns[term.name], str(error))
                values.append(_BAD)
        return values

    def _flights(self, date_order: str | None) -> list[list[Any]]:
        columns = [self.columns["start"], self.columns["end"]]
        days = read_days(self.table, columns, date_order).T
        for column, read in zip(columns, days, strict=True):
            self._problems.flag(self.table, read == NO_DAY, column, NOT_A_DATE)
        return [
            [_BAD if d == NO_DAY else date.fromordinal(d) for d in row] for row in days.tolist()
        ]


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
