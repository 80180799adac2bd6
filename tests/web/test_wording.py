from decimal import Decimal

import pytest

from gdplanner import wording
from gdplanner.web.tags import short


@pytest.mark.parametrize(
    ("number", "nearest", "down"),
    [(9999.6, "10K", "9,999"), (142_700, "142K", "142K"), (999_700, "999K", "999K")],
)
def test_a_figure_to_sell_on_is_never_rounded_up(number, nearest, down):
    assert (wording.compact(number), wording.compact(number, down=True)) == (nearest, down)


@pytest.mark.parametrize(
    ("share", "text"), [(0, "0%"), (0.001, "<1%"), (0.998, "99%"), (1, "100%"), (-0.2, "-20%")]
)
def test_a_share_is_never_rounded_to_none_or_all(share, text):
    assert wording.percent(share) == text


def test_a_price_keeps_the_decimals_that_it_has():
    prices = map(Decimal, ("1100.0000", "4.1800", "0.0125"))
    assert list(map(wording.price, prices)) == ["1,100.00", "4.18", "0.0125"]


def test_a_large_sum_of_money_reaches_the_page_exactly():
    assert 'title="9,007,199,254,740,993"' in short("9007199254740992.50")


def test_a_mean_miss_of_a_fraction_is_not_shown_as_none():
    assert [">1<" in short(1 / 3, "up"), ">0<" in short(0.0, "up")] == [True, True]
