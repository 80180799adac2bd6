import random
from decimal import Decimal

import pytest

from tests.shop import booked, day

pytestmark = pytest.mark.usefixtures("products")


@pytest.fixture
def propose(post, flight):
    def proposed(budget, *names, status=200, **values):
        return post(
            "quotes/budget", {"budget": budget, "products": names} | flight | values, status
        )

    return proposed


def sizes(proposal):
    return {line["product"]: line["share"] or line["goal"] for line in proposal["lines"]}


def test_the_budget_is_split_equally_and_a_discount_stretches_it(propose):
    assert sizes(propose("100", "Site", "US")) == {"Site": 10_000, "US": 5000}
    assert sizes(propose("50", "Site", "US", discount="50")) == {"Site": 10_000, "US": 5000}


def test_what_one_product_has_no_room_for_goes_to_the_others(propose):
    booked(18_000, "country=US")
    proposal = propose("100", "Site", "US")
    assert sizes(proposal) == {"Site": 16_000, "US": 2000}
    assert proposal["notes"] == ["“US” takes all that is available of it."]
    proposal = propose("1000", "Site", "US")
    assert (sizes(proposal), proposal["left"]) == ({"Site": 20_000, "US": 2000}, "880.00")
    assert "no room for USD 880.00" in proposal["notes"][-1]


def test_a_sponsorship_comes_first_at_the_share_that_is_free_and_paid_for(propose):
    assert sizes(propose("150", "Site", "Front")) == {"Site": 10_000, "Front": 50}
    assert sizes(propose("61", "Site", "Front")) == {"Front": 30}
    booked(16_000, "country=CA")
    proposal = propose("150", "Front")
    assert proposal["notes"] == ["“Front” has 20% instead of 50%, because no more is free."]


def test_every_proposal_fits_as_an_order_within_its_budget(propose, post, api, products):
    rng = random.Random(4)
    booked(9000, "device=desktop", first=0, last=6)
    for _ in range(25):
        first, budget = rng.choice([0, 0, 1, 5]), f"{rng.uniform(30, 500):.2f}"
        flight = {"start": str(day(first)), "end": str(day(first + rng.randint(3, 14)))}
        discount = {"discount": f"{rng.uniform(0, 30):.2f}"}
        names = rng.sample(list(products), rng.randint(1, 4))
        proposal = propose(budget, *names, **flight, **discount)
        body = {"name": "Plan", "advertiser": "Acme", "lines": proposal["lines"]} | discount
        order = post("orders", body)
        assert order["gross"] == proposal["gross"]
        assert Decimal(order["gross"]) <= Decimal(budget)
        assert api.get(f"/api/v1/orders/{order['id']}/quote/").json()["fits"], body


def test_the_page_opens_an_order_or_says_why_not(browse, products, flight):
    sales, asked = browse("sales"), {"budget": "100", "products": [products["US"]]} | flight
    assert "USD 100.00 of the USD 100.00 budget" in sales.get("/orders/budget/", asked).text
    assert "Tick at least one" in sales.get("/orders/budget/", asked | {"products": []}).text
    assert "has passed" in sales.get("/orders/budget/", asked | {"start": day(-1)}).text
    booked(20_000, "country=US")
    assert "sold out on these dates" in sales.get("/orders/budget/", asked).text
