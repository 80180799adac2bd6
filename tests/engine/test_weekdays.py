from datetime import date, timedelta

import pytest

from gdplanner.engine.weekdays import Weekdays
from gdplanner.errors import InputError


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("", ""),
        ("Every day", ""),
        ("mon-sun", ""),
        ("Monday to Friday", "mon-fri"),
        ("M–F", "mon-fri"),
        ("weekdays only", "mon-fri"),
        ("Weekends", "sat|sun"),
        ("Sundays & Saturdays", "sat|sun"),
        ("fri - mon", "fri-mon"),
        ("Mon-Wed-Fri", "mon|wed|fri"),
        ("Tues., Thurs. and weekend", "tue|thu|sat|sun"),
        ("mo we", "mon|wed"),
    ],
)
def test_as_people_type_them(typed, text):
    days = Weekdays.from_text(typed)
    assert days.to_text() == text
    assert Weekdays.from_text(text) == Weekdays.from_json(days.to_json()) == days


@pytest.mark.parametrize("data", ["s", "mon-", "1-5", "month", "|", "not sun", [], [1], {}, 5])
def test_what_is_unclear_is_refused(data):
    with pytest.raises(InputError, match="of the week"):
        Weekdays.from_json(data)


def test_counting_agrees_with_a_calendar():
    days, first = Weekdays.from_text("sun|tue|wed"), date(2031, 3, 6)
    for length in range(20):
        served = [first + timedelta(n) in days for n in range(length)]
        assert days.count(first, first + timedelta(length - 1)) == sum(served)
        assert [bool(days.mask(first) >> n % 7 & 1) for n in range(length)] == served
