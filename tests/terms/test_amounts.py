from decimal import Decimal

import pytest

from gdplanner.errors import InputError
from gdplanner.terms.amounts import parse_goal, parse_money
from gdplanner.terms.money import without_sign
from gdplanner.terms.types import Rate


@pytest.mark.parametrize("text", ["1200000", "1,200,000", "1 200 000", "1.2M", "1200k", "1.2 mio"])
def test_a_goal_is_read_as_people_write_it(text):
    assert parse_goal(text) == 1_200_000


@pytest.mark.parametrize("text", ["500.000", "1,2M", "0", "-5", "2.5", "1e13", "NaN", "1_000", ""])
def test_a_typed_goal_that_is_unclear_or_out_of_range_is_refused(text):
    with pytest.raises(InputError, match="not a whole number from 1"):
        parse_goal(text)


def test_a_column_settles_what_typing_leaves_open():
    assert parse_goal("500.000", ",") == 500_000
    assert parse_goal("1,2M", ".", ".") == 1_200_000
    assert parse_money("4,500", ",") == Decimal("4.50")
    assert parse_money("4,500", ".") == 4500


@pytest.mark.parametrize("text", ["4,50", "4,500", "-1", "4.12345", "1e6", "Infinity", "four"])
def test_a_typed_price_that_is_unclear_or_out_of_range_is_refused(text):
    with pytest.raises(InputError, match=text):
        parse_money(text)


@pytest.mark.parametrize("text", ["1.5MM", "1.5 million", "1.5m impressions", "0.0015bn"])
def test_a_goal_is_read_in_the_trades_words(text):
    assert parse_goal(text) == 1_500_000


@pytest.mark.parametrize(
    ("text", "currency", "amount"),
    [
        *(("$4.50", "USD", "4.5"), ("4.50 usd", "USD", "4.5"), ("$ 4.50", "CAD", "4.5")),
        *(("4.50€", "EUR", "4.5"), ("45 kr", "SEK", "45"), ("$25k", "USD", "25000")),
        *(("25k", "USD", "25000"), ("£25,000", "GBP", "25000")),
    ],
)
def test_a_price_may_have_the_publishers_own_sign(text, currency, amount):
    assert Rate().parse(without_sign(text, lambda: currency)) == Decimal(amount)


@pytest.mark.parametrize("text", ["€4.50", "4.50 CAD", "CA$4.50"])
def test_a_price_in_another_currency_is_refused(text):
    with pytest.raises(InputError, match="not a price in USD"):
        without_sign(text, lambda: "USD")
