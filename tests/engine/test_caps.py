import pytest

from gdplanner.engine.caps import FrequencyCap
from gdplanner.errors import InputError


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("3/day", "3/day"),
        ("3 per Day", "3/day"),
        ("3x/24h", "3/day"),
        ("3/24", "3/day"),
        ("3× daily", "3/day"),
        ("once a week", "1/week"),
        ("max. 2 impressions per user per 7 days", "2/week"),
        ("12 imps / 1 hour", "12/hour"),
        ("1 every 30 min", "1/30 minutes"),
        ("2 in 3 days", "2/3 days"),
        ("10 monthly", "10/month"),
        ("5 per lifetime", "5/flight"),
        ("5 times for the whole flight", "5/flight"),
    ],
)
def test_as_people_type_them(typed, text):
    cap = FrequencyCap.from_text(typed)
    assert cap.to_text() == text
    assert FrequencyCap.from_text(text) == cap


@pytest.mark.parametrize("text", ["", " None ", "uncapped", "-"])
def test_no_cap(text):
    assert FrequencyCap.from_text(text) is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0/day", "never serve"),
        ("0", "never serve"),
        ("-1/day", "never serve"),
        ("3", "no period"),
        ("3/0 days", "period"),
        ("1.5/day", "Can't read"),
        ("3/day, 10/week", "one cap"),
        ("3/fortnight", "Can't read"),
    ],
)
def test_bad_caps_name_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        FrequencyCap.from_text(text)


@pytest.mark.parametrize(
    ("text", "flight_days", "planned"),
    [
        ("2/hour", 30, (2, "day")),
        ("7/3 days", 30, (2, "day")),
        ("2/3 days", 30, (2, "week")),
        ("12/month", 90, (2, "week")),
        ("12/month", 14, (6, "week")),
        ("3/flight", 7, (3, "week")),
        ("3/flight", 42, (0.5, "week")),
    ],
)
def test_another_period_is_planned_at_least_as_strictly_and_says_so(text, flight_days, planned):
    cap = FrequencyCap.from_text(text)
    assert cap.planned(flight_days) == planned
    assert f"{text} is planned as {planned[0]}/{planned[1]}" in cap.note(flight_days)
    assert FrequencyCap(2).note(flight_days) is None
