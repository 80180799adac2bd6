"""What a line earns. Decimals throughout, rounded half up to the minor unit at each step."""

from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum

from babel.numbers import get_currency_precision

from gdplanner import limits

_LARGEST_CPM = Decimal(10**limits.CPM_DIGITS - 1).scaleb(-limits.CPM_DECIMALS)


class Pricing(StrEnum):
    CPM = "cpm"
    CPD = "cpd"
    FLAT = "flat"


def minor_digits(currency: str) -> int:
    """2 for USD, 0 for JPY and 3 for KWD."""
    return get_currency_precision(currency)


def rounded(amount: Decimal, digits: int) -> Decimal:
    return amount.quantize(Decimal(1).scaleb(-digits), ROUND_HALF_UP)


def less(amount: Decimal, percent: Decimal, digits: int) -> Decimal:
    return rounded(amount * (100 - percent) / 100, digits)


def line_revenue(pricing: str, price: Decimal, impressions: int, days: int, digits: int) -> Decimal:
    """`price` is the CPM or the rate, and `days` are the serving days."""
    if pricing == Pricing.CPM:
        return rounded(impressions * price / 1000, digits)
    return rounded(price * days if pricing == Pricing.CPD else price, digits)


def effective_cpm(revenue: Decimal, impressions: int) -> Decimal:
    cpm = revenue * 1000 / impressions if impressions else Decimal(0)
    return rounded(min(cpm, _LARGEST_CPM), limits.CPM_DECIMALS)
