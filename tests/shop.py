"""A small publisher whose right answers can be worked out by hand."""

import io
from datetime import date, time, timedelta
from decimal import Decimal

from contracts.book.clock import caught_up
from contracts.capacity.figures import Capacity
from contracts.selling.decisions import decide
from contracts.selling.editing import create_contract
from forecasting.imports import import_file
from gdplanner.engine.targeting import Targeting
from gdplanner.jobs.models import Job
from gdplanner.jobs.runner import run_waiting
from gdplanner.tables.traffic import TrafficOptions

TODAY, NOON = date(2026, 2, 2), time(12)
SEGMENTS = ("US,mobile", "US,desktop", "CA,mobile", "CA,desktop")


def day(offset):
    return TODAY + timedelta(offset)


def traffic_csv(first=TODAY, days=60, each=1000, header="country,device", segments=SEGMENTS):
    rows = (f"{first + timedelta(n)},{name},{each}\n" for n in range(days) for name in segments)
    return f"date,{header},impressions\n{''.join(rows)}".encode()


def import_traffic(content, kind="history", name="traffic.csv"):
    source, options = io.BytesIO(content), TrafficOptions()
    return import_file(actor=None, source=source, name=name, kind=kind, options=options)


def upload_forecast(**shape):
    return import_traffic(traffic_csv(**shape), "forecast")


def candidate(goal, targeting="", first=1, last=10, actor=None, **values):
    """By default ten days, on which run of site has 40,000 and one country 20,000."""
    terms = {"goal": goal, "start": day(first), "end": day(last), "pacing": "even"}
    named = {"name": "Deal", "advertiser": "Acme", "cpm": Decimal(5)}
    values = named | terms | {"targeting": Targeting.from_text(targeting)} | values
    return create_contract(actor=actor, values=values)


def act(contract, action, **details):
    return decide(actor=None, pk=contract.pk, action=action, **details)


def booked(goal, *args, **values):
    return act(candidate(goal, *args, **values), "accept")


def deal(goal=5000, **values):
    """The same, as the API takes it."""
    terms = {"goal": goal, "start": str(day(1)), "end": str(day(10))}
    return {"name": "Deal", "advertiser": "Acme", "cpm": "5.00"} | terms | values


def work():
    """Do what the workers would, and fail if any job does."""
    caught_up()
    run_waiting()
    assert not list(Job.objects.filter(status="failed").values_list("name", "error"))


def figures():
    work()
    return Capacity.load().figures


def line(goal=5000, **values):
    """A line of an order, as the API takes it."""
    return {key: value for key, value in deal(goal, **values).items() if key != "advertiser"}


def order(*lines, **values):
    """As the API takes it. Lines are named A, B and so on."""
    named = [each | {"name": "ABCDEFGHIJ"[at]} for at, each in enumerate(lines)]
    return {"name": "Launch", "advertiser": "Acme", "lines": named} | values
