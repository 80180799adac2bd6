from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from contracts.models import Change, Contract
from delivery.adservers import sync
from delivery.adservers.connectors import what_is_missing
from delivery.adservers.models import Connection, Part, Run
from gdplanner.jobs.registry import handles, on_tick
from gdplanner.publisher.models import Publisher

NIGHTLY_HOUR = 5  # by the publisher's clock. The server needs some hours to count yesterday
BETWEEN_PUSHES = timedelta(minutes=10)

handles(sync.JOB, queue="slow")(sync.run_sync)
handles(sync.JOB_OF_COMMAND, queue="slow", back_off=(2, 10))(sync.run_sync)
on_tick(sync.close_abandoned_runs)


@on_tick
def sync_nightly() -> None:
    """The first is at once, and a night that was missed is made up."""
    if what_is_missing() or sync.is_syncing():
        return
    now = timezone.localtime(timezone=Publisher.load().zone)
    night = (now - timedelta(hours=NIGHTLY_HOUR)).date()
    if Connection.load().last_nightly < night:
        with transaction.atomic():
            if Connection.objects.filter(last_nightly__lt=night).update(last_nightly=night):
                sync.start_sync(actor=None)


@on_tick
def send_what_was_sold() -> None:
    """An order that starts tomorrow can't wait for the night."""
    if what_is_missing() or not (connection := Connection.load()).writes or sync.is_syncing():
        return
    last = Run.objects.filter(part=Part.ORDERS).only("created_at").last()
    if connection.failing_since or not last or last.created_at > timezone.now() - BETWEEN_PUSHES:
        return
    signed = [Contract.Status.BOOKED, Contract.Status.CANCELED]
    latest = Change.objects.filter(contract__status__in=signed).exclude(action=Change.Action.NOTE)
    if (at := latest.values_list("at", flat=True).order_by("pk").last()) and at > last.created_at:
        sync.start_sync(actor=None, parts=[Part.ORDERS])
