"""The columns of a sheet of contracts."""

import re

import numpy as np

from gdplanner.errors import InputError
from gdplanner.tables.columns.fields import fields_named, find_fields, spelled
from gdplanner.tables.columns.numbers import currency_signs
from gdplanner.tables.files import words
from gdplanner.tables.files.problems import Problems
from gdplanner.tables.files.table import Table
from gdplanner.terms.declared import TERMS

_SPELLINGS = {
    **{name: [term.header, *filter(None, spelled(term.headers))] for name, term in TERMS.items()},
    "status": spelled("status, stage, stage name, deal stage, booking status"),
}
_REQUIRED = ("name", "goal", "start", "end")
_BOOKKEEPING = re.compile(
    r"\b(?:status|stage|owner|rep|salesperson|seller|sales|manager|agency|contact|email|phone"
    r"|description|currency|budget|revenue|amount|value|cost|total|discount|probability|priority"
    r"|created|updated|modified|date|days|delivered|clicks|invoice|po|io|id|number|no"
    r"|available|fits|matched|scarcity|remaining|planned|short|undeliverable|expires|reason)\b"
)
_PER_PERIOD = re.compile(r"(?i)\b(?:daily|weekly|monthly|(?:per |/ ?)(?:day|week|month))\b|%")
_UNIT_COLUMN = re.compile(r"(?:goal |cost |rate |pricing |goal unit |unit )(?:type|unit|model)")
_OTHER_UNIT = r"(?i)^(?:cp[acdlv]|vcpm|clicks|daily|percent(?:age)?|%|sov|viewable.*)$"
_AUDIENCE = re.compile(
    r"\b(?:target\w*|audiences?|segments?|geo\w*|countr(?:y|ies)|regions?|city|cities|devices?"
    r"|platforms?|browsers?|os|gender|age|sections?|placements?|ad units?|exclu\w+|land|gerat)\b"
)
_CURRENCIES = {
    "$": {"USD", "CAD", "AUD", "BRL", "NZ$", "HK$", "MX$", "S$"},
    "kr": {"SEK", "NOK", "DKK"},
    **{"€": {"EUR"}, "£": {"GBP"}, "¥": {"JPY"}, "₹": {"INR"}, "zł": {"PLN"}, "R$": {"BRL"}},
    **{"US$": {"USD"}, "C$": {"CAD"}, "CA$": {"CAD"}, "A$": {"AUD"}, "AU$": {"AUD"}},
}


def is_contract_header(cells: list[str]) -> bool:
    found = fields_named(cells, _SPELLINGS)
    return len(found) >= 3 and not found.isdisjoint({"goal", "start", "end"})


def contract_columns(table: Table) -> dict[str, int]:
    columns = find_fields(table.headers, _SPELLINGS)
    if missing := [
        field
        for field in _REQUIRED
        if field not in columns and (field != "goal" or "share" not in columns)
    ]:
        place = table.grid.place(table.header_row)
        raise InputError(*(f"The header in {place} has no column “{name}”." for name in missing))
    goal = table.headers[columns["goal"]] if "goal" in columns else ""
    if words.unit(goal) != 1 or _PER_PERIOD.search(goal):
        raise InputError(
            f"Column “{goal}” must hold the whole flight's impressions, written in full. "
            "Convert it, and call it “Goal”."
        )
    return columns


def check_units(table: Table, problems: Problems) -> None:
    """Refuse lines that are sold by the click, the day or the share of voice."""
    for column, header in enumerate(table.headers):
        if _UNIT_COLUMN.fullmatch(words.key(header)):
            cause = "is not a goal in impressions at a CPM, which is all that can be planned"
            problems.flag(table, table.column(column).matches(_OTHER_UNIT), column, cause)


def check_one_currency(table: Table, column: int, problems: Problems) -> None:
    """Prices are not converted, so €4 beside $4 would be added up as if they were the same."""
    cells = table.column(column)
    signs = currency_signs(cells.texts).gather(cells.codes).to_list()
    meanings = {sign: _CURRENCIES.get(sign.rstrip("."), {sign}) for sign in signs if sign}
    # The first of the most exact signs: $ goes with USD and with CAD, but those two don't.
    if usual := min(meanings, key=lambda sign: len(meanings[sign]), default=None):
        other = np.array(
            [bool(sign) and meanings[sign].isdisjoint(meanings[usual]) for sign in signs]
        )
        cause = f"is not in {usual}, as other prices are. Convert them all to one currency"
        problems.flag(table, other, column, cause)


def check_unread_columns(table: Table, columns: dict[str, int], problems: Problems) -> None:
    """Refuse what may be targeting in a column that is not read, or it is sold too widely."""
    untargeted = np.ones(len(table), np.bool_)
    if "targeting" in columns:
        untargeted = ~table.column(columns["targeting"]).filled()
    move = "move it to a “Targeting” column, as in country=US|CA, or delete this column"
    for column, header in enumerate(table.headers):
        if column in columns.values():
            continue
        name, cells = words.key(header), table.column(column)
        if _AUDIENCE.search(name):
            problems.flag(table, cells.filled(), column, f"looks like targeting: {move}")
            continue
        rules = cells.matches(r"^[\w ]{1,40}!?=\s*\w")
        problems.flag(table, rules, column, f"looks like targeting: {move}")
        if not _is_harmless(header, bool(cells.matches(r"\pL").any())):
            cause = f"may be targeting: {move}, or write “run of site” as the row's targeting"
            problems.flag(table, cells.filled() & untargeted, column, cause)


def _is_harmless(header: str, has_words: bool) -> bool:
    name = words.key(header)
    if words.INDEX.fullmatch(name):
        return not has_words
    return bool(
        _BOOKKEEPING.search(name)
        or _UNIT_COLUMN.fullmatch(name)
        or words.NOTE.search(name)
        or fields_named([header], _SPELLINGS)
    )
