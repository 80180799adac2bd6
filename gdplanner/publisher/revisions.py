"""One lock for the book, the forecast and the settings.

Contracts displace each other across audiences and days, so a finer lock would miss conflicts.
"""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from gdplanner.jobs.queue import enqueue_when_quiet
from gdplanner.publisher.models import Publisher

RECOMPUTE = "contracts.recompute"


@contextmanager
def locked() -> Iterator[Publisher]:
    """A transaction that nothing else which changes the plan can overlap."""
    with transaction.atomic():
        yield Publisher.objects.select_for_update().get_or_create(pk=1)[0]


def advance(publisher: Publisher) -> None:
    """Call it under the lock after a change: all stored figures become stale, and are redone."""
    publisher.revision += 1
    publisher.revision_key = uuid.uuid4()
    publisher.today = publisher.day_at()
    publisher.save(update_fields=["revision", "revision_key", "today"])
    enqueue_when_quiet(RECOMPUTE)
