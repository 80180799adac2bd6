"""The sweeper: it sends again what the broker or a worker has lost, and clears out what is old."""

from datetime import timedelta

from django.db.models import F, Q
from django.utils import timezone

from gdplanner.jobs import embedded_broker
from gdplanner.jobs.models import Job
from gdplanner.jobs.queue import send
from gdplanner.jobs.registry import on_tick

MOST_ATTEMPTS = 3
OVERDUE = timedelta(seconds=15)
KEPT = timedelta(days=7)


@on_tick
def sweep() -> None:
    now = timezone.now()
    lost = Job.objects.filter(status=Job.Status.RUNNING, lease_until__lt=now)
    lost.filter(attempts__gte=F("failures") + F("postponements") + MOST_ATTEMPTS).update(
        status=Job.Status.FAILED,
        error=f"The worker stopped {MOST_ATTEMPTS} times during this job. It may lack memory.",
        finished_at=now,
    )
    lost.update(status=Job.Status.WAITING, sent_at=None, progress=0)

    unheard = Q(sent_at=None) | Q(sent_at__lt=now - OVERDUE)
    due = Job.objects.filter(unheard, status=Job.Status.WAITING, due_at__lte=now)
    for job in due.order_by("due_at")[:100]:
        send(job)


@on_tick
def clear_out() -> None:
    Job.objects.filter(finished_at__lt=timezone.now() - KEPT).delete()
    embedded_broker.prune()
