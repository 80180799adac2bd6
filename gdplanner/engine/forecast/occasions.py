"""Matching a day with its like in other years."""

from datetime import date, timedelta
from functools import cache

from dateutil.easter import easter  # type: ignore[import-untyped, unused-ignore]

# A name, and days from the day of that name.
Occasion = tuple[str, int]

_YEAR_END = [f"12-{day}" for day in range(22, 32)] + ["01-01", "01-02"]

# Days on which most of the world's offices are shut.
DAYS_OFF = {("12-24", 0), ("12-25", 0), ("12-26", 0), ("12-31", 0), ("01-01", 0)}

YEAR_END = {(day, 0) for day in _YEAR_END}

# An audience that keeps one of these keeps most of them.
AMERICAN = {
    (name, 0)
    for name in ("Martin Luther King Day", "Presidents' Day", "07-04", "Labor Day", "Thanksgiving")
}

_FIXED = {*_YEAR_END, "01-06", "05-01", "07-04", "07-14", "08-15", "10-03", "11-01", "11-11"}
_AROUND_EASTER = (-3, -2, -1, 0, 1, 39, 50)  # up to Ascension and Whit Monday
_AROUND_THANKSGIVING = (-1, 0, 1, 2, 3, 4)  # up to Cyber Monday
_MONDAYS = {  # the first on or after a month and day
    "Martin Luther King Day": (1, 15),
    "Presidents' Day": (2, 15),
    "last Monday of May": (5, 25),
    "last Monday of August": (8, 25),
    "Labor Day": (9, 1),
}


def occasion(ordinal: int) -> Occasion:
    day = date.fromordinal(ordinal)
    return _movable(day.year).get(day, (f"{day.month:02}-{day.day:02}", 0))


def is_holiday(ordinal: int) -> bool:
    """Whether the day is widely kept. What it does to a publisher is for the history to say."""
    name, _ = occasion(ordinal)
    return name in _FIXED or not name[0].isdigit()


@cache
def _movable(year: int) -> dict[date, Occasion]:
    thanksgiving = _on_or_after(date(year, 11, 22), weekday=3)
    return {
        **{_on_or_after(date(year, *day), weekday=0): (name, 0) for name, day in _MONDAYS.items()},
        **{easter(year) + timedelta(days): ("Easter", days) for days in _AROUND_EASTER},
        **{thanksgiving + timedelta(days): ("Thanksgiving", days) for days in _AROUND_THANKSGIVING},
    }


def _on_or_after(day: date, weekday: int) -> date:
    return day + timedelta((weekday - day.weekday()) % 7)
