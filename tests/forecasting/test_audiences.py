import pytest
from django.http import QueryDict

from contracts.models import Contract
from forecasting.audience_field import BRANCH
from forecasting.forms import AudienceForm
from forecasting.models import SavedAudience
from gdplanner.engine.targeting import Targeting
from tests.shop import day, import_traffic, traffic_csv

UNITS = ["News,US", "News » World,US", "News » Local,N/A", "Newsletter,CA"]
EITHER = [{"unit": {"under": ["News"], "not_in": ["News » Local"]}}, {"country": {"in": ["CA"]}}]


@pytest.fixture(autouse=True)
def traffic(db, clock):
    import_traffic(traffic_csv(day(0), 30, 1000, "unit,country", UNITS), "forecast")


@pytest.mark.parametrize(
    ("query", "text"),
    [
        ("a-targeting.in.country=US&b-targeting.in.country=CA", "country=US"),
        (
            f"a-targeting.in.unit={BRANCH}News&a-targeting.in.unit=Newsletter",
            "unit^=News; unit=Newsletter",
        ),
        (
            "a-targeting.not_under.unit=News&a-targeting.or3.in.country=CA",
            "unit!^=News || country=CA",
        ),
        ("a-targeting.or2.in.country=CA", "country=CA"),
        ("", ""),
    ],
)
def test_what_the_picker_sends(query, text):
    form = AudienceForm(QueryDict(query), prefix="a")
    assert form.is_valid()
    assert form.cleaned_data["targeting"] == Targeting.from_text(text)


@pytest.mark.parametrize(
    ("query", "shown"),
    [
        ("targeting=country US", 'value="country US"'),
        ("targeting.or2.under.unit=Gone", f"{BRANCH}Gone"),
    ],
)
def test_targeting_that_is_refused_stays_in_sight(query, shown):
    form = AudienceForm(QueryDict(query))
    assert not form.is_valid()
    assert shown in str(form["targeting"])


def test_the_choices_have_each_value_and_branch_with_its_traffic(browse):
    found = browse("viewer").get("/traffic/audiences/choices/").json()
    by_name = {attribute["name"]: attribute for attribute in found["attributes"]}
    news, letter = by_name["unit"]["tree"]
    assert (news["traffic"], "children" in letter) == ("3,000 a day · 75%", False)
    assert [child["name"] for child in news["children"]] == ["News » Local", "News » World"]
    last = by_name["country"]["values"][-1]
    assert (last["name"], last["traffic"]) == ("US", "2,000 a day · 50%")
    assert "United States" in last["also"]
    assert (by_name["country"]["tree"], found["maySave"]) == (None, False)


def test_a_contract_keeps_its_copy_when_the_audience_changes_or_goes(call):
    api = call("sales")
    saved = api.post("/api/v1/audiences/", {"name": "News", "targeting": EITHER}).json()
    assert saved["targeting"] == EITHER
    deal = {"name": "A", "advertiser": "B", "goal": 5, "start": day(1), "end": day(2), "cpm": "1"}
    assert (
        api.post("/api/v1/contracts/", deal | {"targeting": saved["targeting"]}).status_code == 201
    )

    route = f"/api/v1/audiences/{saved['id']}/"
    assert api.patch(route, saved | {"name": "Other"}).json()["targeting"] == EITHER
    assert api.patch(route, {"targeting": "country=US"}).json()["name"] == "Other"
    assert (api.delete(route).status_code, api.get(route).status_code) == (204, 404)
    assert api.get(f"/api/v1/contracts/{Contract.objects.get().pk}/").json()["targeting"] == EITHER


@pytest.mark.parametrize(
    ("name", "targeting", "cause"),
    [
        (" ÉTÉ ", "country=CA", "already called"),
        ("All", "", "run of site"),
        ("Lost", "unit^=Gone", "branch"),
        ("", "country=CA", "name"),
    ],
)
def test_a_bad_audience_is_refused_everywhere(call, browse, name, targeting, cause):
    api, body = call("sales"), {"name": name, "targeting": targeting}
    api.post("/api/v1/audiences/", {"name": "été", "targeting": "country=US"})
    answer = api.post("/api/v1/audiences/", body)
    assert (answer.status_code, cause in answer.text) == (400, True)
    assert cause in browse("sales").post("/traffic/audiences/picked/", body).json()["problems"][0]
    assert SavedAudience.objects.count() == 1


def test_the_page_lists_renames_and_deletes(browse):
    client, picked = browse("sales"), {"targeting.in.country": ["CA"]}
    client.post("/traffic/audiences/new/", {"name": "North"} | picked)
    route = f"/traffic/audiences/{SavedAudience.objects.get().pk}/"
    client.post(route, {"name": "Canada"} | picked)
    page = browse("viewer").get("/traffic/audiences/").text
    assert all(text in page for text in ("Canada", "country: CA", "1,000 a day · 25%"))

    import_traffic(traffic_csv(day(0), 30, header="os", segments=["iOS"]), "forecast")
    assert "Unknown attribute “country”" in client.get("/traffic/audiences/").text
    client.post(f"{route}delete/")
    assert not SavedAudience.objects.exists()
