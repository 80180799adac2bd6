"""Holding goals and prices to the units that can be planned: impressions, at a CPM."""

import re
from decimal import Decimal

import numpy as np

from gdplanner.engine.arrays import Flags
from gdplanner.errors import InputError
from gdplanner.tables.columns.numbers import currency_signs
from gdplanner.tables.contracts.answers import BASIS, how_to_say
from gdplanner.tables.contracts.meanings import Basis, bases
from gdplanner.tables.contracts.profile import NOTHING
from gdplanner.tables.contracts.roles import BOOKKEEPING, DELIVERED, Roles
from gdplanner.tables.files import words
from gdplanner.tables.files.problems import Problems
from gdplanner.tables.files.table import Table

_CAUSES = {
    Basis.RESPONSE: "it is sold by the click or the action",
    Basis.VIEWABLE: "it counts only viewable impressions, and the forecast counts all",
    Basis.FLAT: "its price is a fee. Put cpd or flat in a column “Pricing”, and the fee in “Rate”",
    Basis.PERIODIC: "its goal is for each day or month, and not for the whole flight",
}
_ONLY = "is not a goal in impressions at a price that can be read"
_CURRENCIES = {
    "$": {"USD", "CAD", "AUD", "BRL", "NZ$", "HK$", "MX$", "S$"},
    "kr": {"SEK", "NOK", "DKK"},
    **{"€": {"EUR"}, "£": {"GBP"}, "¥": {"JPY"}, "₹": {"INR"}, "zł": {"PLN"}, "R$": {"BRL"}},
    **{"US$": {"USD"}, "C$": {"CAD"}, "CA$": {"CAD"}, "A$": {"AUD"}, "AU$": {"AUD"}},
}


def check_headers(roles: Roles) -> None:
    """A unit may stand in the header, as in “Goal (clicks)” and “Rate (CPC)”."""
    for p in (roles.profiles[column] for column in roles.all("goal")):
        if words.unit(p.header) != 1 or _CAUSES.keys() & bases(p.whole_header):
            raise InputError(
                f"Column “{p.header}” must hold the whole flight's impressions, written in full. "
                "Convert it, and call it “Goal”."
            )
    for p in (roles.profiles[column] for column in roles.all("cpm")):
        if other := [basis for basis in bases(p.whole_header) if basis in _CAUSES]:
            raise InputError(f"Column “{p.header}” is not a CPM: {_CAUSES[other[0]]}.")


def said_to_be(basis: Basis, table: Table, roles: Roles) -> Flags:
    found = np.zeros(len(table), np.bool_)
    for column in roles.all(BASIS):
        found |= _holding(basis, table, column)
    return found


def check_units(
    table: Table, roles: Roles, sponsored: Flags, fees: Flags, problems: Problems
) -> None:
    priced = np.zeros(len(table), np.bool_)
    if (price := roles.one("cpm")) is not None:
        priced = ~table.column(price).matches(NOTHING)
        _check_one_currency(table, price, problems)
    # A share of voice is the same every day, and however it is paid for.
    matters = dict.fromkeys(_CAUSES, ~sponsored | priced) | {Basis.PERIODIC: ~sponsored}
    matters[Basis.FLAT] = matters[Basis.FLAT] & ~fees
    for basis, cause in _CAUSES.items():
        for column in roles.all(BASIS):
            is_invoice = re.search("bill|invoic|pay", roles.profiles[column].key)
            if not (basis == Basis.PERIODIC and is_invoice):
                bad = _holding(basis, table, column) & matters[basis]
                problems.flag(table, bad, column, f"{_ONLY}: {cause}")
        for p in roles.free():  # a column of prices in that unit, such as “CPC”
            is_price = re.search(r"\b(?:v?cp\w|per click|flat|fixed)\b", p.whole_header)
            is_report = DELIVERED.search(p.key) or BOOKKEEPING.search(p.key)
            if is_price and not is_report and bases(p.whole_header)[:1] == [basis]:
                bad = ~table.column(p.index).matches(NOTHING) & ~priced & ~sponsored
                problems.flag(table, bad, p.index, f"{_ONLY}: {cause}")


def check_prices(
    table: Table, roles: Roles, prices: list[Decimal], unknown: list[str], problems: Problems
) -> None:
    """Where nothing says that a price is a CPM, its size must.

    A cell that we don't understand may be saying “per click”, so it narrows what passes.
    """
    if (column := roles.one("cpm")) is None or column in roles.stated:
        return
    header = table.headers[column]
    if Basis.CPM in bases(header) or table.column(column).matches("¥|JPY").any():
        return
    unexplained = any(p.header in unknown and p.has_words for p in roles.free())
    least, most = (1, 300) if unexplained else (0, 1000)
    odd = np.array([price > 0 and not least <= price < most for price in prices], np.bool_)
    cause = (
        "may be a flat fee or a price per click, which can't be planned. If the column holds "
        f"CPMs, say so {how_to_say(header, 'cpm')}"
    )
    problems.flag(table, odd & ~said_to_be(Basis.CPM, table, roles), column, cause)


def _holding(basis: Basis, table: Table, column: int) -> Flags:
    cells = table.column(column)
    found: Flags = np.array([basis in bases(text) for text in cells.texts], np.bool_)[cells.codes]
    return found


def _check_one_currency(table: Table, column: int, problems: Problems) -> None:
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
