"""The cells of a contract. Each parser raises InputError with a cause, and no place."""

import re
from decimal import Decimal

import polars as pl

from gdplanner import limits
from gdplanner.engine.segments import fold, tidy
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.terms import Pacing
from gdplanner.errors import InputError
from gdplanner.tables.columns.numbers import (
    Mark,
    decimal_mark,
    mark_if_whole,
    plain_numbers,
    without_currency,
)
from gdplanner.tables.files.problems import quote
from gdplanner.tables.files.words import key

Amounts = dict[str, Decimal]  # by the cell's text, for the cells that hold a number

_PACINGS = {
    **dict.fromkeys(["", "even", "evenly", "daily", "smooth", "gleichmassig"], Pacing.EVEN),
    **dict.fromkeys(["asap", "as fast as possible", "as soon as possible"], Pacing.ASAP),
}
_RUN_OF_SITE = {"run of site", "ros", "run of network", "ron", "all", "none", "untargeted", "-"}
_SCALES = {"k": 10**3, "m": 10**6, "mm": 10**6, "mio": 10**6, "million": 10**6, "b": 10**9}
_SHORTENED = rf"(?i)^(.*\d)\s?({'|'.join(_SCALES)})\.?$"


def quantities(texts: pl.Series, file_mark: Mark) -> Amounts:
    """Whole numbers, which may be shortened to 250k or 1.2M."""
    full = texts.filter(~texts.str.contains(_SHORTENED))
    amounts = _amounts(full, full, decimal_mark(full) or mark_if_whole(full))
    scales = texts.str.extract(_SHORTENED, 2).str.to_lowercase()
    scale_of = dict(zip(texts, scales.replace_strict(_SCALES, default=None), strict=True))
    other_mark: Mark = "." if file_mark == "," else ","
    for mark in (other_mark, file_mark):  # the file's mark has the last word on 1.250k
        for text, amount in _amounts(texts, texts.str.extract(_SHORTENED), mark).items():
            amounts[text] = amount * scale_of[text]
    return amounts


def prices(texts: pl.Series, file_mark: Mark) -> Amounts:
    numbers = without_currency(texts)
    # A CPM of 2.125 is not two thousand, whatever the file's habit.
    usual = "." if numbers.str.contains(r"\.").any() else file_mark
    return _amounts(texts, numbers, decimal_mark(numbers) or usual)


def parse_text(text: str) -> str:
    if len(text := tidy(text)) > limits.NAME_LENGTH:
        raise InputError(f"{quote(text)} is longer than {limits.NAME_LENGTH} characters.")
    return text


def parse_name(text: str) -> str:
    _require(text)
    return parse_text(text)


def parse_goal(text: str, amounts: Amounts) -> int:
    _require(text)
    goal = amounts.get(text)
    if goal is None or not 1 <= goal <= limits.GOAL or goal % 1:
        raise InputError(
            f"{quote(text)} is not a whole number from 1 to the limit of {limits.GOAL:,}."
        )
    return int(goal)


def parse_cpm(text: str, amounts: Amounts) -> Decimal:
    cpm = amounts.get(text) if text else Decimal(0)
    ceiling = 10 ** (limits.CPM_DIGITS - limits.CPM_DECIMALS)
    if cpm is None or cpm.is_signed() or cpm >= ceiling:
        raise InputError(f"{quote(text)} is not a price of at least 0 and below {ceiling:,}.")
    # Zeros past the last allowed decimal would fail the database's check.
    for decimals in range(2, limits.CPM_DECIMALS + 1):
        if round(cpm, decimals) == cpm:
            return round(cpm, decimals)
    raise InputError(f"{quote(text)} has more than {limits.CPM_DECIMALS} decimals.")


def parse_pacing(text: str) -> Pacing:
    if key(text) not in _PACINGS:
        raise InputError(f"{quote(text)} is not a pacing: write even or asap.")
    return _PACINGS[key(text)]


def parse_targeting(text: str) -> Targeting:
    if fold(text) in _RUN_OF_SITE:
        return Targeting()
    # In a spreadsheet, each rule may have its own line in the cell.
    return Targeting.from_text(re.sub(r"\n(?=[^\n=|]+=)", ";", text))


def _require(text: str) -> None:
    if not text:
        raise InputError("the cell is empty.")


def _amounts(texts: pl.Series, numbers: pl.Series, mark: Mark) -> Amounts:
    plain = plain_numbers(numbers, mark)
    return {text: Decimal(number) for text, number in zip(texts, plain, strict=True) if number}
