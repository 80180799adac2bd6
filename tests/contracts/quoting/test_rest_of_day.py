"""The clock stands at noon, so half of today's 4,000 impressions have passed."""

from datetime import UTC, datetime, timedelta

import pytest

from contracts.background import keep_current
from contracts.book.current import current_book
from contracts.book.lookup import fresh
from contracts.quoting.best_set import start_search
from contracts.quoting.detail import detail_of
from contracts.quoting.quotes import quote_contract
from contracts.selling.decisions import accept_together
from contracts.selling.editing import update_contract
from contracts.selling.errors import DoesNotFit
from gdplanner.publisher.services import change_settings
from tests.shop import booked, candidate, day, deal, figures, work

pytestmark = pytest.mark.usefixtures("stocked")


def quoted(api, last=0, **terms):
    flight = {"start": str(day(0)), "end": str(day(last))}
    return api.post("/api/v1/quotes/", deal(1, **flight | terms)).json()


@pytest.mark.parametrize("pacing", ["even", "asap"])
@pytest.mark.parametrize(("last", "available"), [(0, 2000), (1, 6000), (9, 38_000)])
def test_only_the_rest_of_today_is_offered(api, pacing, last, available):
    quote = quoted(api, last, pacing=pacing)
    assert (quote["available"], quote["available_asap"]) == (available, available)
    assert "only the rest of the day is counted, from 12:00" in quote["warnings"][0]


def test_the_hours_are_the_publishers(api, clock):
    change_settings(actor=None, time_zone="Asia/Kolkata")  # where it is 17:30
    assert quoted(api)["available"] == 1000
    clock.move_to(datetime(2026, 2, 2, 18, 10, tzinfo=UTC))
    assert quoted(api)["available"] == 0


def test_what_is_sold_has_had_its_share_of_the_hours_that_passed(api):
    booked(2000, first=0, last=0)
    booked(36_000, first=1, last=9)
    assert quoted(api, 9, pacing="asap")["available"] == 1000
    assert (figures().forecast, figures().demand) == (240_000, 38_000)


def test_no_way_of_booking_sells_those_hours():
    with pytest.raises(DoesNotFit):
        booked(2001, first=0, last=0)
    pair = [candidate(1100, first=0, last=0), candidate(1000, first=0, last=0)]
    with pytest.raises(DoesNotFit):
        accept_together(actor=None, versions=dict.fromkeys(c.pk for c in pair))
    search = start_search(actor=None)
    work()
    search.refresh_from_db()
    assert [row["id"] for row in search.result["chosen"]] == [pair[0].pk]


def test_a_running_contract_keeps_what_it_has_and_gains_no_more_than_is_left(clock):
    contract = booked(2000, first=0, last=0)
    clock.shift(timedelta(hours=6))
    assert quote_contract(current_book(), fresh(contract.pk))["fits"]
    with pytest.raises(DoesNotFit):
        update_contract(actor=None, pk=contract.pk, values={"goal": 3000})


def test_a_stored_quote_and_its_offers_follow_the_hours(clock):
    contract = candidate(1900, first=0, last=0)
    work()
    assert fresh(contract.pk).stored_quote.fits
    clock.shift(timedelta(hours=2, minutes=30))
    keep_current()
    work()
    assert fresh(contract.pk).stored_quote.figures["available"] == 1500
    offers = {o["change"]: o for o in detail_of(current_book(), contract)["offers"]}
    assert (offers["goal"]["goal"], offers["end"]["end"]) == (1500, str(day(1)))
