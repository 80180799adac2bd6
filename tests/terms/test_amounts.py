from decimal import Decimal

import pytest

from gdplanner.errors import InputError
from gdplanner.terms.amounts import parse_goal, parse_money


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
