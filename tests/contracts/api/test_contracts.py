from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from contracts.models import Contract
from tests.shop import act, booked, candidate, day, deal, work

CONTRACTS = "/api/v1/contracts/"
US = {"country": {"in": ["US"]}}


def test_a_contract_is_created_quoted_and_accepted(api):
    created = api.post(CONTRACTS, deal(15_000, targeting=US, cpm=4.18, status="booked"))
    body, route = created.json(), created["Location"]
    assert (created.status_code, body["status"], body["quote"]) == (201, "candidate", None)
    assert (body["cpm"], body["revenue"], body["targeting"]) == ("4.18", "62.70", US)
    assert not api.get("/api/v1/capacity/").json()["current"]
    work()
    quote = api.get(route).json()["quote"]
    assert (quote["available"], quote["marginal_cost"], quote["current"]) == (20_000, 30_000, True)

    assert api.post(f"{route}accept/").json()["status"] == "booked"
    assert api.post(f"{route}accept/").json()["code"] == "wrong_status"
    work()
    capacity = api.get("/api/v1/capacity/").json()
    assert (capacity["z_flow"], capacity["peak_load"], capacity["current"]) == (30_000, 0.75, True)
    assert sum(row["z_flow"] for row in api.get("/api/v1/capacity/days/").json()) == 30_000
    weeks = api.get("/api/v1/capacity/audiences/?attribute=Country").json()
    assert sum(row["planned"] for row in weeks if row["value"] == "US") == 15_000


def test_a_booked_contract_is_quoted_again_when_it_is_read(api):
    route = f"{CONTRACTS}{booked(15_000).pk}/"
    booked(5000)
    assert not api.get(route).json()["quote"]["current"]
    work()
    quote = api.get(route).json()["quote"]
    assert (quote["current"], quote["available"]) == (True, 35_000)


def test_a_quote_stores_nothing_and_names_who_is_in_the_way(api):
    rival = booked(15_000, "country=US")
    quote = api.post("/api/v1/quotes/", deal(6000, targeting=US)).json()
    assert (quote["fits"], quote["available"], quote["matched"]) == (False, 5000, 20_000)
    assert [(c["id"], c["impressions"]) for c in quote["contending"]] == [(rival.pk, 15_000)]
    assert Contract.objects.count() == 1


def test_what_does_not_fit_gets_409_with_what_is_available(api):
    route = f"{CONTRACTS}{candidate(41_000).pk}/"
    for answer in (
        api.post(f"{route}accept/"),
        api.post(f"{route}reserve/"),
        api.patch(f"{CONTRACTS}{booked(1, first=20, last=29).pk}/", {"goal": 41_000}),
    ):
        assert (answer.status_code, answer.json()["available"]) == (409, 40_000)
    assert api.post(f"{route}overbook/", {"reason": "Signed"}).json()["status"] == "booked"


def test_a_patch_changes_only_what_it_names_and_an_answer_can_be_sent_back(api):
    route = f"{CONTRACTS}{candidate(100, 'country=US', pacing='asap').pk}/"
    body = api.patch(route, {"goal": 200}).json()
    assert (body["goal"], body["pacing"], body["targeting"]) == (200, "asap", US)
    assert api.patch(route, body | {"status": "booked"}).json() == body
    assert api.patch(route, {"end": str(day(0))}).json()["errors"][0]["field"] == "end"


def test_if_match_guards_edits_and_actions(api):
    route = f"{CONTRACTS}{candidate(100).pk}/"
    seen = {"If-Match": api.get(route)["ETag"]}
    assert api.patch(route, {"goal": 200}, headers=seen)["ETag"] == '"2"'
    assert api.patch(route, {"goal": 300}, headers=seen).status_code == 412
    assert api.post(f"{route}accept/", headers=seen).status_code == 412
    assert api.patch(route, {"goal": 300}, headers={"If-Match": "junk"}).status_code == 412
    assert api.put(f"{CONTRACTS}external/new/", deal(), headers=seen).status_code == 412
    assert api.get(route).json()["goal"] == 200


def test_put_by_external_id_creates_then_updates_and_checks_the_fit(api):
    route = f"{CONTRACTS}external/acme/42/"
    first, second = api.put(route, deal(100, targeting=US)), api.put(route, deal(200))
    assert second.json()["targeting"] == US  # what is left out is kept
    assert (first.status_code, second.status_code) == (201, 200)
    assert api.get(route).json()["goal"] == 200
    act(Contract.objects.get(external_id="acme/42"), "accept")
    assert api.put(route, deal(41_000)).status_code == 409
    assert api.post(CONTRACTS, deal(external_id="acme/42")).status_code == 409


def test_a_batch_is_all_or_nothing(api):
    route, good = f"{CONTRACTS}external/", [deal(external_id=key) for key in "AB"]
    bad = api.put(route, {"contracts": [*good, deal(-1, external_id="C")]})
    assert bad.json()["errors"][0]["field"] == "contracts.2.goal"
    assert api.put(route, {"contracts": good * 2}).status_code == 400
    assert not Contract.objects.exists()

    ids = [row["id"] for row in api.put(route, {"contracts": good}).json()]
    assert api.post("/api/v1/quotes/joint/", {"contracts": ids}).json()["marginal_cost"] == 10_000
    assert api.post(f"{CONTRACTS}accept-together/", {"contracts": ids}).status_code == 200
    assert api.put(route, {"contracts": [good[0] | {"version": 1}]}).status_code == 409
    grown = [row | {"goal": 25_000} for row in good]  # each would fit alone
    assert api.put(route, {"contracts": grown}).status_code == 409
    assert set(Contract.objects.values_list("goal", flat=True)) == {5000}


def test_long_work_answers_202_with_a_job_to_poll(api):
    route = f"{CONTRACTS}{candidate(50_000).pk}/"
    waiting, search = api.get(f"{route}counter-offers/"), api.post("/api/v1/best-sets/")
    assert (waiting.status_code, search.status_code) == (202, 202)
    work()
    assert api.get(waiting["Location"]).json()["status"] == "done"
    assert api.get(search["Location"]).json()["result"]["chosen"] == []
    offers = {row["change"]: row for row in api.get(f"{route}counter-offers/").json()}
    assert (offers["goal"]["goal"], offers["end"]["end"]) == (40_000, str(day(13)))
    assert api.post(f"{route}apply-offer/", {"change": "goal"}).json()["goal"] == 40_000


def test_paging_is_stable_while_contracts_arrive_and_leave(api):
    ids = [candidate(10).pk for _ in range(5)]
    page = api.get(f"{CONTRACTS}?status=candidate&page_size=2").json()
    act(Contract.objects.get(pk=ids[0]), "reject", reason="x")
    ids.append(candidate(10).pk)
    seen = [row["id"] for row in page["results"]]
    while page["next"]:
        page = api.get(page["next"]).json()
        seen += [row["id"] for row in page["results"]]
    assert seen == ids


def test_updated_since_finds_what_time_alone_has_changed(api, clock):
    hold = act(candidate(10), "reserve", expires_at=timezone.now() + timedelta(hours=2))
    candidate(10)
    clock.shift(timedelta(hours=1))
    query = {"updated_since": timezone.now().isoformat()}
    clock.shift(timedelta(hours=2))
    found = api.get(CONTRACTS, query).json()["results"]
    assert [(row["id"], row["status"]) for row in found] == [(hold.pk, "expired")]
    assert [row["action"] for row in api.get("/api/v1/changes/", query).json()["results"]] == [
        "expire"
    ]


@pytest.mark.parametrize("name", ["contracts", "changes", "advertisers", "simulations"])
def test_query_counts_do_not_grow_with_the_page(api, people, name):
    for number in range(8):
        booked(10, advertiser=f"A{number}", actor=people["sales"])
        api.post("/api/v1/simulations/", {"runs": 1})
    counts = []
    for size in (1, 8):
        with CaptureQueriesContext(connection) as queries:
            assert len(api.get(f"/api/v1/{name}/?page_size={size}").json()["results"]) == size
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_an_answer_that_is_sent_back_does_not_undo_a_later_edit(api):
    route = "/api/v1/contracts/external/X1/"
    old = api.put(route, deal(100)).json()
    assert api.put(route, old | {"goal": 200}).status_code == 200
    assert api.put(route, old).status_code == 409
    assert api.patch(f"/api/v1/contracts/{old['id']}/", old).status_code == 409
    assert api.put("/api/v1/contracts/external/X2/", old).status_code == 201
    assert api.get(route).json()["goal"] == 200
