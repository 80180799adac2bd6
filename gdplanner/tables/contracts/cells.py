"""Reading a term's cells. A column as a whole settles what one cell leaves open."""

from collections.abc import Callable
from functools import partial
from typing import Any

import polars as pl

from gdplanner.tables.columns.numbers import decimal_mark, mark_if_whole, without_currency
from gdplanner.terms.amounts import SHORTENED, Mark, parse_goal, parse_money
from gdplanner.terms.declared import Term
from gdplanner.terms.types import Count, Money


def cell_parser(term: Term, texts: pl.Series, file_mark: Mark) -> Callable[[str], Any]:
    match term.type:
        case Count():
            full = texts.filter(~texts.str.contains(SHORTENED))
            mark = decimal_mark(full) or mark_if_whole(full)
            return partial(parse_goal, mark=mark, short_mark=file_mark)
        case Money():
            numbers = without_currency(texts)
            bare = dict(zip(texts, numbers, strict=True))
            # A CPM of 2.125 is not two thousand, whatever the file's habit.
            mark = decimal_mark(numbers) or (
                "." if numbers.str.contains(r"\.").any() else file_mark
            )
            return lambda text: parse_money(bare[text] or text, mark)
    return term.type.parse
