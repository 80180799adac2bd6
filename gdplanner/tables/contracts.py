"""Reading contracts from a sales sheet or a CRM's export."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

import polars as pl

from gdplanner import limits
from gdplanner.engine.segments import tidy
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.terms import Pacing, Terms
from gdplanner.errors import InputError
from gdplanner.tables import words
from gdplanner.tables.contract_columns import (
    check_unread_columns,
    contract_columns,
    is_contract_header,
)
from gdplanner.tables.days import NO_DAY, NOT_A_DATE, read_days
from gdplanner.tables.numbers import (
    Mark,
    decimal_mark,
    mark_if_whole,
    plain_numbers,
    without_currency,
)
from gdplanner.tables.problems import Problems, naming, quote
from gdplanner.tables.table import Table, find_tables, read_grid
from gdplanner.tables.unpack import Source

_PACINGS = {
    **dict.fromkeys(["", "even", "evenly", "daily", "smooth", "gleichmassig"], Pacing.EVEN),
    **dict.fromkeys(["asap", "as fast as possible", "as soon as possible"], Pacing.ASAP),
}
_RUN_OF_SITE = {"run of site", "ros", "run of network", "ron", "all", "none", "untargeted", "-"}
_SCALES = {"k": 10**3, "m": 10**6, "mm": 10**6, "mio": 10**6, "million": 10**6, "b": 10**9}
_SCALED = rf"(?i)^(.*\d)\s?({'|'.join(_SCALES)})\.?$"


@dataclass(frozen=True)
class ContractRow:
    row: int  # the line in the file
    name: str
    advertiser: str  # "" if the file has no such column
    cpm: Decimal
    terms: Terms
    external_id: str  # "" if none


def read_contracts(
    source: Source, name: str, *, date_order: str | None = None, encoding: str | None = None
) -> list[ContractRow]:
    with naming(name):
        grid = read_grid(source, encoding, is_contract_header)
        tables = find_tables(grid, is_contract_header)
        if not tables:
            raise InputError(
                "No header row was found. Contracts need the columns name, goal, start and end, "
                "and may have advertiser, pacing, cpm, targeting and external id."
            )
        problems = Problems(grid)
        external_ids: set[str] = set()
        contracts = [
            contract
            for table in tables
            for contract in _read_table(table, date_order, external_ids, problems)
        ]
        problems.raise_any()
        return (
            sorted(contracts, key=lambda contract: contract.row) if not grid.sheets else contracts
        )


def _read_table(
    table: Table, date_order: str | None, external_ids: set[str], problems: Problems
) -> list[ContractRow]:
    columns = contract_columns(table)
    table = _without_titles_and_totals(table, columns)
    if len(table) > limits.BOOK_CONTRACTS:
        raise InputError(
            f"The file has {len(table):,} contracts; the limit is {limits.BOOK_CONTRACTS:,}."
        )
    problems.flag_overflow(table)
    check_unread_columns(table, columns, problems)

    starts, ends = read_days(table, [columns["start"], columns["end"]], date_order).T
    problems.flag(table, starts == NO_DAY, columns["start"], NOT_A_DATE)
    problems.flag(table, ends == NO_DAY, columns["end"], NOT_A_DATE)
    problems.flag(table, ends < starts, columns["end"], "is before the start")

    def texts(field: str) -> list[str]:
        return table.column(columns[field]).to_list() if field in columns else [""] * len(table)

    def read(field: str, parse: Callable[..., Any], *parsed: list[Any]) -> list[Any]:
        values = []
        for row, *arguments in zip(table.rows.tolist(), texts(field), *parsed, strict=True):
            try:
                values.append(parse(*arguments))
            except InputError as error:
                problems.add(table, row, columns[field], str(error))
        return values

    def external_id(text: str) -> str:
        if text in external_ids:
            raise InputError(f"{quote(text)} is also the id of an earlier row.")
        external_ids.update(filter(None, [text]))
        return _text(text)

    mark: Mark = "," if table.grid.separator == ";" else "."
    fields = (
        read("name", _name),
        read("advertiser", _name if "advertiser" in columns else str),
        read("cpm", _cpm, _prices(texts("cpm"), mark)),
        read("external_id", external_id),
        read("goal", _goal, _quantities(texts("goal"), mark)),
        read("pacing", _pacing),
        read("targeting", _targeting),
    )
    problems.raise_any()
    lines = table.grid.lines[table.rows].tolist()
    return [
        ContractRow(
            line,
            name,
            advertiser,
            cpm,
            Terms(goal, date.fromordinal(start), date.fromordinal(end), pacing, targeting),
            id_,
        )
        for line, start, end, name, advertiser, cpm, id_, goal, pacing, targeting in zip(
            lines, starts.tolist(), ends.tolist(), *fields, strict=True
        )
    ]


def _without_titles_and_totals(table: Table, columns: dict[str, int]) -> Table:
    cells = table.columns(list(columns.values()))
    # A lone rule may continue the row above, and a lone number or date is half a contract.
    like_data = cells.matches(r"\w\s*!?=\s*\w|^[^\pL]*\d[^\pL]*$|([,;\t].*){3}").any(axis=1)
    title = (cells.filled().sum(axis=1) <= 1) & ~like_data
    comment = table.column(0).matches(r"^#\s")
    undated = ~table.columns([columns["start"], columns["end"]]).matches(r"\d").any(axis=1)
    unnamed = ~table.columns(
        [columns[f] for f in ("name", "advertiser", "targeting") if f in columns]
    ).filled().any(axis=1)
    total = table.whole_rows().matches(words.TOTAL_ROW).any(axis=1) | unnamed
    return table.keep(~(title | (undated & (total | comment))))


def _quantities(texts: list[str], file_mark: Mark) -> list[Decimal | None]:
    """Goals, which may be shortened to 250k or 1.2M."""
    series = pl.Series(texts, dtype=pl.String)
    full = series.filter(~series.str.contains(_SCALED))
    numbers = plain_numbers(series, decimal_mark(full) or mark_if_whole(full))
    short = series.str.extract(_SCALED)
    other_mark: Mark = "." if file_mark == "," else ","
    numbers = numbers.fill_null(plain_numbers(short.fill_null(""), file_mark))
    numbers = numbers.fill_null(plain_numbers(short.fill_null(""), other_mark))
    scales = [_SCALES.get(m[2].casefold(), 1) if (m := re.match(_SCALED, t)) else 1 for t in texts]
    return [Decimal(n) * scale if n else None for n, scale in zip(numbers, scales, strict=True)]


def _prices(texts: list[str], file_mark: Mark) -> list[Decimal | None]:
    series = without_currency(pl.Series(texts, dtype=pl.String))
    # No price is in the thousands where a point could be a decimal one.
    mark = decimal_mark(series) or ("." if series.str.contains(r"\.").any() else file_mark)
    return [Decimal(number) if number else None for number in plain_numbers(series, mark)]


def _text(text: str) -> str:
    if len(text := tidy(text)) > limits.NAME_LENGTH:
        raise InputError(f"{quote(text)} is longer than {limits.NAME_LENGTH} characters.")
    return text


def _name(text: str) -> str:
    if not text:
        raise InputError("the cell is empty.")
    return _text(text)


def _goal(text: str, goal: Decimal | None) -> int:
    if goal is None or not 1 <= goal <= limits.GOAL or goal % 1:
        raise InputError(
            f"{quote(_name(text))} is not a whole number from 1 to the limit of {limits.GOAL:,}."
        )
    return int(goal)


def _cpm(text: str, cpm: Decimal | None) -> Decimal:
    if not text:
        return Decimal(0)
    ceiling = 10 ** (limits.CPM_DIGITS - limits.CPM_DECIMALS)
    if cpm is None or not 0 <= cpm < ceiling:
        raise InputError(f"{quote(text)} is not a price of at least 0 and below {ceiling:,}.")
    rounded = round(cpm, limits.CPM_DECIMALS)
    if cpm != rounded:
        raise InputError(f"{quote(text)} has more than {limits.CPM_DECIMALS} decimals.")
    return abs(max(cpm, rounded, key=lambda price: price.as_tuple().exponent))


def _pacing(text: str) -> Pacing:
    if words.key(text) not in _PACINGS:
        raise InputError(f"{quote(text)} is not a pacing: write even or asap.")
    return _PACINGS[words.key(text)]


def _targeting(text: str) -> Targeting:
    if tidy(text).casefold() in _RUN_OF_SITE:
        return Targeting()
    # In a spreadsheet, each rule may have its own line in the cell.
    return Targeting.from_text(re.sub(r"\n(?=[^\n=|]+=)", ";", text))
