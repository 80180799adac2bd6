import io

import pytest

from contracts.models import Contract
from contracts.selling.editing import update_contract
from contracts.selling.files import import_contracts
from delivery.actuals import import_actuals
from delivery.models import Actual
from gdplanner.errors import Conflict, InputError
from gdplanner.tables.contracts import read_contracts
from gdplanner.tables.contracts.actuals import read_actuals
from gdplanner.terms.external_ids import record_key
from tests.shop import act, booked, candidate, day, deal

SHORT, LONG = "006A0000006Vm9r", "006A0000006Vm9rIAC"
ROUTE = "/api/v1/contracts/external/"


def load(*ids):
    rows = "".join(f"{key},Deal,700,{day(1)},{day(10)}\n" for key in ids)
    file = read_contracts(io.BytesIO(f"id,name,goal,start,end\n{rows}".encode()), "a.csv")
    return import_contracts(actor=None, file=file, booked=True)


def deliver(key):
    report = io.BytesIO(f"date,external id,impressions\n{day(0)},{key},5".encode())
    import_actuals(actor=None, file=read_actuals(report, "a.csv"))


def test_only_the_long_form_survives_a_change_of_case():
    assert {record_key(key) for key in (SHORT, LONG, LONG.lower(), LONG.upper())} == {SHORT}
    for other in (SHORT.lower(), SHORT + "AAA", "123456789012345012", "A-17"):
        assert record_key(other) == other


@pytest.mark.parametrize(
    ("first", "second"),
    [(SHORT, LONG), (LONG, SHORT), (LONG.lower(), SHORT), ("18273645501.0", "18273645501")],
)
def test_both_forms_are_one_contract_everywhere(api, first, second):
    assert api.put(f"{ROUTE}{first}/", deal(100)).status_code == 201
    assert load(second).updated == 1
    assert api.put(f"{ROUTE}{second}/", deal(200)).status_code == 200
    deliver(second)
    contract = Contract.objects.get()
    assert (contract.external_id, contract.goal, contract.actuals.count()) == (first, 200, 1)
    assert api.get(f"{ROUTE}{second}/").json()["id"] == contract.pk
    assert len(api.get(f"/api/v1/contracts/?external_id={second}").json()["results"]) == 1
    with pytest.raises(Conflict, match="already belongs"):
        candidate(5, external_id=second)
    assert api.get(f"{ROUTE}{SHORT.lower()}/").status_code == 404
    assert api.put(f"{ROUTE}{SHORT.lower()}/", deal(100)).status_code == 201


def test_a_file_with_both_forms_is_refused(stocked):
    with pytest.raises(InputError, match="is also the id in row 2"):
        load(SHORT, LONG)


def test_a_database_that_already_holds_both(api):
    one, other = booked(100, external_id=SHORT), booked(100)
    Contract.objects.filter(pk=other.pk).update(external_id=LONG)
    assert [api.get(f"{ROUTE}{key}/").json()["id"] for key in (SHORT, LONG)] == [one.pk, other.pk]
    assert update_contract(actor=None, pk=one.pk, values={"goal": 90}).goal == 90
    assert "same record" in load(LONG).warnings[0]
    act(other, "cancel", reason="A double")
    deliver(LONG)
    assert api.get(f"{ROUTE}{LONG}/").json()["id"] == Actual.objects.get().contract_id == one.pk
