"""A small network whose right answers can be worked out by hand, and ways to sync with it."""

import io
import json
from contextlib import suppress
from datetime import timedelta

from django.core.management import CommandError, call_command
from django.utils import timezone

from contracts.models import Change, Contract, SheetImport
from delivery.adservers import sync as syncing
from delivery.adservers.ad_manager.stand_in.network import Network, Visits
from delivery.adservers.models import Link, Run
from delivery.adservers.standing import standing_of
from delivery.models import Actual
from forecasting.models import Forecast, TrafficImport
from gdplanner.jobs import runner
from gdplanner.jobs.models import Job
from gdplanner.publisher.models import Publisher
from tests.shop import TODAY

UNITS = ("News » World", "News » Local", "Sports")


def small_network(today=TODAY, **about):
    """1,000 impressions a day in each of 12 segments, for four weeks. 950 can be sold."""
    network = Network(**about)
    cells = [
        (network.ad_unit(unit), country, device)
        for unit in UNITS
        for country in ("US", "CA")
        for device in ("Smartphone", "Desktop")
    ]
    network.targeting(places=["US", "CA"], devices=["Smartphone", "Desktop"])
    first = today - timedelta(28)
    network.traffic = lambda on: [Visits(on, *cell, 1000, 200) for cell in cells if on >= first]
    return network


def sync(*arguments, fails=False):
    """The command's JSON."""
    out, failed = io.StringIO(), True
    with suppress(*[CommandError] * fails):
        call_command("sync_ad_server", "--json", *arguments, stdout=out)
        failed = False
    assert failed == fails
    return json.loads(out.getvalue())


def push(*arguments):
    sync("--only", "lines")
    return sync("--push", *arguments)


def as_job(*parts, **options):
    """Runs it as the workers would, but without the waits. Returns the runs by part."""
    job = syncing.start_sync(actor=None, **({"parts": parts} if parts else {}), **options)
    while Job.objects.filter(pk=job.pk, status="waiting").update(due_at=timezone.now()):
        runner.run(job.pk)
    syncing.close_abandoned_runs()
    return {run.part: run for run in Run.objects.filter(job=job)}


def texts(part, kind="warnings"):
    return " ".join(note["text"] for note in part[kind])


def step(contract):
    return standing_of(Contract.objects.get(pk=contract.pk)).step


def everything():
    """What a second run must leave as it is."""
    models = (Contract, Change, Link, Actual, SheetImport, TrafficImport, Forecast, Publisher)
    return [list(model.objects.order_by("pk").values()) for model in models]


def writes(stand_in):
    """The calls that may have changed an order or a line."""
    made = (call.request for call in stand_in.calls)
    return [each for each in made if not each.startswith("GET") and "/reports" not in each]
