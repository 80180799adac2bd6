"""Whatever people do, the book is oversold only by a logged override or a new forecast."""

import random
from contextlib import suppress
from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from contracts.book.current import current_book
from contracts.models import Change, Contract
from contracts.selling.decisions import accept_together
from contracts.selling.editing import update_contract
from gdplanner.engine.targeting import Targeting
from gdplanner.errors import Conflict
from tests.engine.oracles import max_flow
from tests.shop import act, candidate, day, upload_forecast

AUDIENCES = ["", "country=US", "device=mobile", "country=CA; device!=mobile"]


def undeliverable():
    """By an independent solver."""
    book = current_book()
    demands = list(book.demands.values())
    return sum(demand.goal for demand in demands) - max_flow(book.supply.counts, demands)


@pytest.mark.parametrize("seed", range(5))
def test_no_action_oversells_unnoticed(seed, clock):
    rng = random.Random(seed)
    upload_forecast(days=8)

    def terms():
        first = rng.randint(1, 5)
        return {
            "goal": rng.randint(1, 6) * 1000,
            "start": day(first),
            "end": day(first + rng.randint(0, 3)),
            "pacing": rng.choice(["even", "asap"]),
            "targeting": Targeting.from_text(rng.choice(AUDIENCES)),
        }

    def some(count=1):
        return rng.sample(list(Contract.objects.order_by("pk")), count)

    def change(**options):
        values = dict(rng.sample(list(terms().items()), 2))
        update_contract(actor=None, pk=some()[0].pk, values=values, **options)

    def enter():
        values = terms()
        candidate(**values | {"targeting": values["targeting"].to_text()})

    steps = {
        enter: 5,
        change: 6,
        lambda: change(overbook_reason="Signed"): 0.3,
        lambda: act(*some(), "accept"): 6,
        lambda: act(*some(), "reserve", expires_at=timezone.now() + timedelta(minutes=9)): 3,
        lambda: act(*some(), rng.choice(["reject", "cancel", "reopen"]), reason="x"): 3,
        lambda: act(*some(), "overbook", reason="x"): 0.3,
        lambda: accept_together(actor=None, versions={c.pk: None for c in some(2)}): 3,
        lambda: clock.shift(timedelta(minutes=5)): 2,
        lambda: upload_forecast(days=8, each=rng.choice([800, 1000, 1200])): 0.4,
    }
    for _ in range(4):
        enter()
    short, refusals = 0, 0
    for step in rng.choices(list(steps), list(steps.values()), k=110):
        excuses = Change.objects.filter(action="overbook").count(), current_book().forecast.pk
        refusals += 1
        with suppress(Conflict, ValidationError):
            step()
            refusals -= 1
        before, short = short, undeliverable()
        if short > before + 0.01:
            now = Change.objects.filter(action="overbook").count(), current_book().forecast.pk
            assert now != excuses
    assert refusals > 5
    assert Change.objects.filter(action="accept").count() > 2
