"""Saving orders, and keeping each in step with its lines. Call these under the lock."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from django.utils import timezone

from contracts.book import notices
from contracts.book.documents import agreed, document_of, letterhead_in_use
from contracts.book.lookup import order_identity, with_lines
from contracts.models import Amendment, Contract, Order, OrderChange, OrderVersion
from contracts.models.order import new_code, status_of
from contracts.models.records import Requested
from gdplanner.accounts.models import User
from gdplanner.publisher.models import Publisher
from gdplanner.webhooks.models import EventType
from gdplanner.webhooks.outbox import announce

T = TypeVar("T")

_BATCH = 500


@dataclass
class OrderEdit:
    """An order as it was read, perhaps changed in memory. It is saved only if it has `notes`.

    Either way, the write is tried again if anyone has changed the order or a line meanwhile.
    """

    order: Order
    notes: list[str] = field(default_factory=list)
    requested: dict[str, str] = field(default_factory=dict)  # fields that wait for a manager


def create_orders(orders: Sequence[Order]) -> None:
    """A code is drawn again if it is taken, which a large import is likely to meet."""
    codes: set[str] = set()
    for batch in _batches(orders):
        while True:
            drawn = [order.code for order in batch]
            taken = set(Order.objects.filter(code__in=drawn).values_list("code", flat=True))
            if len(set(drawn) - taken - codes) == len(batch):
                break
            for order in batch:
                order.code = new_code()
        codes.update(drawn)
        Order.objects.bulk_create(batch)


def write_notes(edits: Iterable[OrderEdit], actor: User | None) -> None:
    OrderChange.objects.bulk_create(
        OrderChange(order=edit.order, actor=actor, text=text)
        for edit in edits
        for text in edit.notes
    )


def request_amendment(order: Order, asked: Requested, actor: User | None) -> None:
    """What was asked for earlier stays asked for, unless this says otherwise."""
    pending = Amendment.objects.filter(order=order, status=Amendment.Status.PENDING)
    if earlier := pending.first():
        was, lines = earlier.requested, asked["lines"]
        lines = was["lines"] | {pk: was["lines"].get(pk, {}) | lines[pk] for pk in lines}
        asked = Requested(order=was["order"] | asked["order"], lines=lines)
        _drop(earlier, Amendment.Status.REPLACED)
    amendment = Amendment.objects.create(order=order, requested=asked, created_by=actor)
    announce(EventType.AMENDMENT_REQUESTED, [order_identity(order) | {"amendment": amendment.pk}])
    notices.amendment_waits(amendment)


def _drop(amendment: Amendment, status: Amendment.Status) -> None:
    amendment.status, amendment.updated_at = status, timezone.now()
    amendment.save()
    notices.amendment_closed(amendment)


def settle(ids: Iterable[int], new: set[int], actor: User | None) -> None:
    """After a change to these orders or their lines: the status, the version and the events."""
    for batch in _batches(sorted(ids)):
        orders, events = list(with_lines().filter(pk__in=batch).order_by("pk")), []
        notices.orders_wait_no_longer(filter(_leaves_the_queue, orders))
        for order in orders:
            was = None if order.pk in new else order.status
            _follow_lines(order, is_new=order.pk in new)
            if order.status != was:
                change = {"status": order.status, "previous_status": was}
                events.append(order_identity(order) | change)
        announce(EventType.ORDER_STATUS_CHANGED, events)
        _freeze([order for order in orders if order.status == Contract.Status.BOOKED], actor)


def _leaves_the_queue(order: Order) -> bool:
    return bool(order.submitted_at) and not any(line.is_open for line in order.lines)


def _follow_lines(order: Order, *, is_new: bool) -> None:
    lines, status = order.lines, status_of(order.lines)
    if is_new and status == order.status:
        return
    if order.is_single:
        order.name, order.advertiser, order.owner = (
            lines[0].name,
            lines[0].advertiser,
            lines[0].owner,
        )
    if _leaves_the_queue(order):
        order.submitted_at = None
    if status != Contract.Status.BOOKED and (amendment := order.pending_amendment):
        _drop(amendment, Amendment.Status.WITHDRAWN)
    order.status, order.updated_at = status, timezone.now()
    order.version += not is_new
    order.save()


def _freeze(orders: list[Order], actor: User | None) -> None:
    if not orders:
        return
    publisher, letterhead, versions = Publisher.load(), letterhead_in_use(), []
    last = {v.order_id: v for v in OrderVersion.objects.filter(order__in=orders)}
    for order in orders:
        signed = [line for line in order.lines if line.status == Contract.Status.BOOKED]
        content, before = document_of(order, signed, publisher, letterhead), last.get(order.pk)
        if before is None or agreed(before.content) != agreed(content):
            number = before.number + 1 if before else 1
            versions.append(
                OrderVersion(order=order, number=number, content=content, created_by=actor)
            )
    OrderVersion.objects.bulk_create(versions)


def _batches(items: Iterable[T]) -> Iterator[list[T]]:
    rest = iter(items)
    while batch := list(islice(rest, _BATCH)):
        yield batch
