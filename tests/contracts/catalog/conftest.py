import pytest

from tests.shop import day


@pytest.fixture
def post(api):
    def posted(route, body, status=201):
        answer = api.post(f"/api/v1/{route}/", body, format="json")
        assert answer.status_code == status, answer.json()
        return answer.json()

    return posted


@pytest.fixture
def products(post):
    """On ten days, Site has 40,000 impressions, and the others 20,000."""
    front = {"kind": "sponsorship", "share": 50, "pricing": "cpd", "price": "10", "floor": "8"}
    bodies = [
        {"name": "Site", "price": "5", "floor": "3"},
        {"name": "US", "targeting": "country=US", "price": "10", "floor": "9", "pacing": "asap"},
        {"name": "Mobile", "targeting": "device=mobile", "price": "8"},
        {"name": "Front", "targeting": "country=CA"} | front,
    ]
    return {body["name"]: post("products", body)["id"] for body in bodies}


@pytest.fixture
def flight():
    return {"start": str(day(1)), "end": str(day(10))}
