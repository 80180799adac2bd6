from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from contracts.book.current import current_book
from contracts.book.errors import EditConflict
from contracts.catalog.pricing import floor_cpm
from contracts.models import Advertiser, Contract
from contracts.quoting.quotes import quote_contract
from contracts.selling.advertisers import save_advertiser
from contracts.selling.editing import update_contract
from contracts.selling.errors import DoesNotFit
from gdplanner.engine.targeting import Targeting
from gdplanner.publisher.services import change_settings
from tests.shop import act, booked, candidate, day, figures, upload_forecast

pytestmark = pytest.mark.usefixtures("stocked")


def edit(contract, actor=None, **values):
    options = {name: values.pop(name) for name in ("version", "overbook_reason") if name in values}
    return update_contract(actor=actor, pk=contract.pk, values=values, **options)


def test_a_booked_contract_is_changed_against_the_book_without_it():
    booked(5000, "country=US")
    contract = booked(10_000, "country=US")
    assert edit(contract, goal=15_000).goal == 15_000
    with pytest.raises(DoesNotFit):
        edit(contract, goal=15_001, name="Renamed")
    with pytest.raises(DoesNotFit):
        edit(contract, targeting=Targeting.from_text("country=US; device=mobile"))
    contract.refresh_from_db()
    assert (contract.goal, contract.name, figures().demand) == (15_000, "Deal", 20_000)


def test_only_a_manager_may_change_it_to_what_does_not_fit(people):
    contract = booked(10_000)
    with pytest.raises(PermissionDenied):
        edit(contract, people["sales"], goal=50_000, overbook_reason="Please")
    edit(contract, people["manager"], goal=50_000, overbook_reason="Signed")
    assert contract.changes.last().action == "overbook"


def test_an_oversold_contract_may_still_shrink_or_be_renamed():
    contract = act(candidate(60_000), "overbook", reason="x")
    assert edit(contract, name="New").name == "New"
    assert edit(contract, goal=55_000).goal == 55_000
    with pytest.raises(DoesNotFit):
        edit(contract, goal=54_000, end=day(9))


def test_the_second_of_two_edits_gets_a_conflict():
    contract = candidate(100)
    edit(contract, goal=200, version=1)
    with pytest.raises(EditConflict):
        edit(contract, goal=300, version=1)
    assert edit(contract, goal=200).version == 2  # and an edit that changes nothing is none


def test_a_running_contract_asks_for_what_a_straight_line_leaves(clock):
    contract = booked(10_000, first=0, last=9)
    clock.shift(timedelta(4))
    assert figures().demand == 6000
    edit(contract, goal=20_000)  # its past stays at 4,000, and is not doubled too
    assert figures().demand == 16_000
    clock.shift(timedelta(3))
    assert figures().demand == 8000


def test_correcting_a_slip_keeps_none_of_its_estimated_delivery(clock):
    typo = act(candidate(100_000, first=0, last=9), "overbook", reason="One 0 too many")
    clock.shift(timedelta(5))
    edit(typo, goal=10_000)
    assert figures().demand == 5000
    booked(35_000, first=20, last=29)
    with pytest.raises(DoesNotFit):  # postponed, it asks for all of its goal again
        edit(typo, start=day(20), end=day(29))


def test_a_contract_that_is_booked_late_has_delivered_nothing():
    late = candidate(18_000, first=-5, last=4)  # four days and a half are left
    assert quote_contract(current_book(), late)["available"] == 18_000
    act(late, "accept")
    assert figures().demand == 18_000


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"goal": 0}, "goal"),
        ({"goal": 10**12 + 1}, "goal"),
        ({"end": day(0)}, "end"),
        ({"start": date(26, 1, 1)}, "start"),
        ({"cpm": Decimal(-1)}, "cpm"),
        ({"name": " "}, "name"),
        ({"advertiser": ""}, "advertiser"),
        ({"targeting": "planet=Mars"}, "targeting"),
    ],
)
def test_bad_values_name_their_field_and_store_nothing(values, field):
    with pytest.raises(ValidationError) as refusal:
        candidate(**{"goal": 100} | values)
    assert list(refusal.value.error_dict) == [field]
    assert not Contract.objects.exists()
    assert not Advertiser.objects.exists()


@pytest.mark.parametrize(
    ("cpm", "revenue"), [("4.18", "2090.00"), ("4.51", "2255.00"), ("2.20", "1100.00")]
)
def test_money_is_exact(cpm, revenue):
    contract = Contract.objects.get(pk=candidate(500_000, cpm=Decimal(cpm)).pk)
    assert (contract.cpm, str(contract.revenue)) == (Decimal(cpm), revenue)


def test_two_values_match_their_sum_and_a_repeat_changes_nothing():
    def matched(text):
        return quote_contract(current_book(), candidate(1, text))["matched"]

    assert matched("country=US|CA") == matched("country=US") + matched("country=CA") == 40_000
    assert matched("country=US| us ; Country=US") == 20_000


def test_a_flight_runs_until_midnight_in_the_publishers_zone(clock):
    change_settings(actor=None, time_zone="America/New_York")
    contract = booked(100, start=date(2026, 2, 28), end=date(2026, 2, 28))
    clock.move_to(datetime(2026, 3, 1, 2, tzinfo=UTC))
    assert (figures().demand, contract.phase(current_book().today)) == (100, "running")
    clock.move_to(datetime(2026, 3, 1, 5, tzinfo=UTC))
    assert (figures().demand, contract.phase(current_book().today)) == (0, "finished")


def test_a_week_with_a_clock_change_is_seven_days_everywhere(browse, call):
    change_settings(actor=None, time_zone="America/New_York")
    upload_forecast(first=date(2026, 10, 25))
    flight = {"start": "2026-11-01", "end": "2026-11-07", "pacing": "even", "goal": 28_000}
    assert "7 days" in browse("sales").post("/contracts/check/", flight).text

    api = call("manager")
    contract = api.post("/api/v1/contracts/", flight | {"name": "N", "advertiser": "A"}).json()
    accepted = api.post(f"/api/v1/contracts/{contract['id']}/accept/").json()
    assert (accepted["flight_days"], accepted["quote"]["matched"]) == (7, 28_000)
    assert b"2026-11-01,2026-11-07" in browse("viewer").get("/contracts/export.csv").getvalue()
    plan = api.get("/api/v1/exports/plan/").getvalue().decode().splitlines()[1:]
    assert len({row.split(",")[4] for row in plan}) == 7


def test_advertisers_are_one_whatever_the_case_and_a_new_name_is_logged():
    first, second = candidate(1, advertiser="Acme Inc"), candidate(1, advertiser=" ACME  inc")
    assert first.advertiser == second.advertiser
    save_advertiser(actor=None, pk=first.advertiser.pk, name="Acme Ltd")
    entry = second.changes.last()
    assert (entry.before["advertiser"], entry.after["advertiser"]) == ("Acme Inc", "Acme Ltd")


@pytest.mark.parametrize(("scarcity", "floor"), [(0, "2"), (0.5, "4"), (0.7, "6.67"), (3, "10")])
def test_the_floor_follows_scarcity(scarcity, floor):
    assert floor_cpm(Decimal(2), scarcity) == Decimal(floor)
