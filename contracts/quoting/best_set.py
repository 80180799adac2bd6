"""The search for the best set of candidates, as a background job."""

import time
from decimal import Decimal

from django.db import transaction
from django.db.models import Q

from contracts.book.current import current_book
from contracts.book.lookup import with_names
from contracts.models import BestSetSearch, Contract
from contracts.models.contract import revenue
from contracts.quoting.rest_of_day import stretched
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.jobs.queue import enqueue
from gdplanner.jobs.runner import Progress

Status = Contract.Status

DEFAULT_SECONDS = 30
MOST_SECONDS = 600


@transaction.atomic
def start_search(*, actor: User | None, seconds: int = DEFAULT_SECONDS) -> BestSetSearch:
    require(actor, Right.DECIDE)
    search = BestSetSearch.objects.create(created_by=actor, seconds=seconds)
    enqueue("contracts.best_set", subject=search.subject, pk=search.pk)
    return search


def run_search(pk: int, progress: Progress) -> None:
    from gdplanner.engine.best_set import best_set  # SciPy is slow to load, and only this needs it

    search, book = BestSetSearch.objects.get(pk=pk), current_book()
    # An order with a line that can't be accepted can't be accepted whole.
    stuck = Contract.objects.filter(
        Q(status=Status.CANDIDATE, end__lt=book.today) | Q(status=Status.EXPIRED)
    ).exclude(order__status=Status.BOOKED, status=Status.EXPIRED)
    waiting = with_names().filter(status=Status.CANDIDATE).exclude(order__in=stuck.values("order"))
    candidates = list(waiting.order_by("pk"))
    gains = [c.net - revenue(c.goal, book.publisher.exchange_cpm) for c in candidates]
    book = book.telling_apart(candidate.targeting for candidate in candidates)
    plan, deadline = book.plan, time.monotonic() + search.seconds

    def seconds_left() -> float:
        left = deadline - time.monotonic()
        progress(min(1.0, 1 - left / search.seconds))
        return left

    demands = [stretched(book, plan, candidate) for candidate in candidates]
    best = best_set(
        plan, demands, list(map(float, gains)), seconds_left, [c.order_id for c in candidates]
    )
    chosen = [candidates[index] for index in best.chosen]
    held = Contract.objects.filter(order__in={c.order_id for c in chosen}, status=Status.RESERVED)
    search.revision = book.publisher.revision
    search.result = {
        "considered": len(candidates),
        "chosen": [{"id": c.pk, "version": c.version} for c in [*chosen, *held]],
        "revenue": str(sum((c.revenue for c in chosen), Decimal("0.00"))),
        "gain": str(sum((gains[i] for i in best.chosen), Decimal("0.00"))),
        "gap": round(best.gap, 6),
    }
    search.save()
