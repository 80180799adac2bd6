"""The one way in which contracts change: check against the book, then lock, confirm and write.

The solver runs outside the lock. If the book or the contract moved meanwhile, the check is
made again, and the last try holds the lock throughout so that nobody starves.
"""

from collections.abc import Callable, Sequence

from contracts.book.change_log import Edit, save
from contracts.book.clock import locked_now
from contracts.book.current import Book, current_book
from contracts.book.lookup import by_record
from contracts.book.order_log import OrderEdit
from contracts.models import Change, Contract, Order
from contracts.quoting.stored import store_quote
from gdplanner import limits
from gdplanner.accounts.models import User
from gdplanner.errors import Conflict
from gdplanner.jobs.queue import enqueue_when_quiet
from gdplanner.publisher.models import Publisher
from gdplanner.publisher.revisions import RECOMPUTE, advance
from gdplanner.terms.external_ids import record_key, spellings

TRIES_OUTSIDE_THE_LOCK = 2

Edits = Sequence[Edit | OrderEdit]
Prepare = Callable[[Book], Edits]
Then = Callable[[], None] | None


def commit(
    prepare: Prepare, *, actor: User | None, reads_all: bool = False, then: Then = None
) -> None:
    """`prepare` loads contracts afresh, checks them, and changes them in memory alone.

    `reads_all` is for one that depends on contracts which it doesn't change, as matching does.
    `then` runs once they are saved, in the same transaction.
    """
    for _ in range(TRIES_OUTSIDE_THE_LOCK):
        book, logged = current_book(), reads_all and _last_entry()
        edits = prepare(book)
        with locked_now() as publisher:
            if _still_holds(book, edits, publisher) and logged == (reads_all and _last_entry()):
                return _write(book, edits, publisher, actor, then)
    return commit_locked(prepare, actor=actor, then=then)


def commit_locked(prepare: Prepare, *, actor: User | None, then: Then = None) -> None:
    current_book()  # so that it is seldom loaded under the lock
    with locked_now():
        book = current_book()
        edits = prepare(book)
        _write(book, edits, Publisher.load(), actor, then)


def _last_entry() -> int | None:
    """Notes aside, the log is written under the lock, so its ids only rise."""
    entries = Change.objects.exclude(action=Change.Action.NOTE).order_by("-pk")
    return entries.values_list("pk", flat=True).first()


def _apart(both: Edits) -> tuple[list[Edit], list[OrderEdit]]:
    return [e for e in both if isinstance(e, Edit)], [e for e in both if isinstance(e, OrderEdit)]


def _still_holds(book: Book, both: Edits, publisher: Publisher) -> bool:
    edits, orders = _apart(both)
    return (
        publisher.revision_key == book.publisher.revision_key
        and _unchanged(Contract, [edit.contract for edit in edits if edit.before is not None])
        and _unchanged(Order, [edit.order for edit in orders if edit.order.pk])
    )


def _unchanged(model: type[Contract | Order], rows: Sequence[Contract | Order]) -> bool:
    seen = {row.pk: row.version for row in rows}
    return dict(model.objects.filter(pk__in=seen).values_list("pk", "version")) == seen


def _write(book: Book, both: Edits, publisher: Publisher, actor: User | None, then: Then) -> None:
    edits, orders = _apart(both)
    _check_external_ids(edits)
    _check_order_ids(orders)
    save(edits, actor=actor, orders=orders)
    if then:
        then()
    for edit in edits:
        if edit.quote:
            store_quote(book, edit.contract, edit.quote)
    if any(edit.touches_book for edit in edits):
        size = Contract.objects.in_book(publisher.today).count()
        if size > max(limits.BOOK_CONTRACTS, len(book.contracts)):
            raise Conflict(f"The limit is {limits.BOOK_CONTRACTS:,} contracts in the book.")
        advance(publisher)
    elif any(edit.contract.status == Contract.Status.CANDIDATE for edit in edits):
        enqueue_when_quiet(RECOMPUTE)


def _check_external_ids(edits: Sequence[Edit]) -> None:
    claims = [
        edit.contract
        for edit in edits
        if edit.contract.external_id != (edit.before or {}).get("external_id", "")
    ]
    holders = by_record(contract.external_id for contract in claims)
    for contract in claims:
        if others := [c for c in holders[record_key(contract.external_id)] if c != contract]:
            other = others[0]
            raise Conflict(
                f"The external id “{other.external_id}” already belongs to “{other}”.",
                contract=other.pk,
            )


def _check_order_ids(edits: Sequence[OrderEdit]) -> None:
    for order in (edit.order for edit in edits if edit.order.external_id):
        holders = Order.objects.filter(external_id__in=spellings(order.external_id))
        if other := holders.exclude(pk=order.pk or 0).first():
            raise Conflict(
                f"The external id “{other.external_id}” already belongs to the order “{other}”.",
                order=other.pk,
            )
