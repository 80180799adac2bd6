from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from standardwebhooks import Webhook

from gdplanner import __version__
from gdplanner.jobs.queue import enqueue
from gdplanner.jobs.registry import handles, on_tick
from gdplanner.jobs.runner import Progress
from gdplanner.webhooks.models import Message
from gdplanner.webhooks.outbox import SEND
from gdplanner.webhooks.transport import Unreachable, post

# Seconds after each failure: a little over two days in all.
RETRIES = (2, 10, 60, 300, 1800, 7200, 21_600, 43_200, 43_200, 86_400)
KEPT = timedelta(days=30)


@handles(SEND, queue="webhooks")
def send(progress: Progress, pk: int, failures: int) -> None:
    pending = Message.objects.filter(pk=pk, status=Message.Status.PENDING)
    if not (message := pending.select_related("endpoint").first()):
        return
    try:
        status = post(message.endpoint.url, message.body.encode(), _headers(message))
        succeeded, outcome = 200 <= status < 300, f"HTTP {status}"
        outcome += ": redirects are not followed" * (300 <= status < 400)
    except Unreachable as error:
        succeeded, outcome = False, "".join(filter(str.isprintable, str(error)))[:300]

    with transaction.atomic():
        if not pending.select_for_update().first():  # its endpoint was removed meanwhile
            return
        message.attempts.create(succeeded=succeeded, outcome=outcome)
        if succeeded:
            pending.update(status=Message.Status.DELIVERED)
        elif failures < len(RETRIES):
            delay = timedelta(seconds=RETRIES[failures])
            enqueue(SEND, subject=message.subject, delay=delay, pk=pk, failures=failures + 1)
        else:
            pending.update(status=Message.Status.FAILED)


def _headers(message: Message) -> dict[str, str]:
    now, signer = timezone.now(), Webhook(message.endpoint.secret)
    return {
        "Content-Type": "application/json",
        "User-Agent": f"gdplanner/{__version__}",
        "webhook-id": message.event_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": signer.sign(message.event_id, now, message.body),
    }


@on_tick
def forget_old_messages() -> None:
    Message.objects.filter(created_at__lt=timezone.now() - KEPT).delete()
