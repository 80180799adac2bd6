"""Deciding on the changes to signed terms that sales have asked for."""

from dataclasses import dataclass
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils import timezone

from contracts.book import notices
from contracts.book.change_log import Edit, save
from contracts.book.clock import locked_now
from contracts.book.current import Book
from contracts.book.lookup import fresh_order, order_identity
from contracts.book.order_log import OrderEdit
from contracts.models import Amendment, Change, Contract, Order
from contracts.quoting.approval import concerns, low_chance
from contracts.selling.commit import commit
from contracts.selling.errors import NeedsReason
from contracts.selling.fit import check_lines
from contracts.selling.orders import LABELS, Draft
from contracts.selling.signed import described
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.errors import Conflict
from gdplanner.terms.declared import TERMS
from gdplanner.webhooks.models import EventType
from gdplanner.webhooks.outbox import announce

Status = Amendment.Status


@dataclass(frozen=True)
class Difference:
    line: Contract | None  # None for the order itself
    term: str
    signed: str
    asked: str


def differences(amendment: Amendment) -> list[Difference]:
    """Against the terms as they are now."""
    order, asked = amendment.order, amendment.requested
    found = [
        Difference(None, LABELS[name], f"{getattr(order, name)}%", f"{percent}%")
        for name, percent in asked["order"].items()
    ]
    for line in order.lines:
        changes = asked["lines"].get(str(line.pk), {})
        found += [Difference(line, *change) for change in described(line, changes)]
    return found


def as_amended(book: Book, amendment: Amendment, reason: str) -> Draft:
    """Its order, read afresh and changed in memory. A line that is no longer booked is left."""
    order, asked = fresh_order(amendment.order_id), amendment.requested
    lines = [
        {"id": line.pk} | {name: TERMS[name].type.from_json(value) for name, value in terms.items()}
        for line in order.lines
        if line.status == Contract.Status.BOOKED and (terms := asked["lines"].get(str(line.pk)))
    ]
    prices = {name: Decimal(percent) for name, percent in asked["order"].items()}
    return Draft(book, order, {**prices, "lines": lines}, None, reason=reason)


def amendment_concerns(book: Book, draft: Draft, *, by_scarcity: bool = False) -> list[str]:
    lines = [edit.contract for edit in draft.edits]
    if draft.order_edit.notes:  # a new discount bears on every line's floor
        lines = [line for line in draft.lines if not line.is_dead]
    ended = [e.contract for e in draft.edits if e.before and e.before["end"] < str(book.today)]
    found = concerns(book, draft.order, lines, by_scarcity=by_scarcity, by_chance=False)
    found += low_chance(book, [edit.contract for edit in draft.edits if edit.needs_room])
    return found + [f"“{line}” has finished." for line in ended]


def approve_amendment(
    *,
    actor: User | None,
    pk: int,
    reason: str = "",
    overbook: bool = False,
    by_scarcity: bool = False,
) -> Order:
    """The new terms must fit the book as it is at this moment, unless a reason overbooks it."""
    require(actor, Right.DECIDE)
    if overbook and not reason.strip():
        raise ValidationError({"reason": "Give a reason to overbook it."})

    def prepare(book: Book) -> list[Edit | OrderEdit]:
        amendment = _pending(pk)
        why = f"Amendment {pk}, asked for by {amendment.created_by}. {reason.strip()}".strip()
        draft = as_amended(book, amendment, why)
        for edit in draft.edits:
            edit.action, edit.reason = Change.Action.AMEND, why
        check_lines(book, draft.edits, why if overbook else "")
        if not reason.strip():
            NeedsReason.unless_none(amendment_concerns(book, draft, by_scarcity=by_scarcity))
        draft.order_edit.notes.append(f"Approved: {why}")
        return [draft.order_edit, *draft.edits]

    commit(prepare, actor=actor, then=lambda: _close(_pending(pk), Status.APPROVED, actor, reason))
    return fresh_order(Amendment.objects.get(pk=pk).order_id)


def reject_amendment(*, actor: User | None, pk: int, reason: str) -> None:
    require(actor, Right.DECIDE)
    if not reason.strip():
        raise ValidationError({"reason": "Give a reason to reject it."})
    _turn_down(actor, pk, Status.REJECTED, reason)


def withdraw_amendment(*, actor: User | None, pk: int, reason: str = "") -> None:
    require(actor, Right.SELL)
    _turn_down(actor, pk, Status.WITHDRAWN, reason)


def _turn_down(actor: User | None, pk: int, status: Amendment.Status, reason: str) -> None:
    with locked_now():
        amendment = _pending(pk)
        note = f"{status.label}: Amendment {pk}. {reason.strip()}".strip()
        save([], actor=actor, orders=[OrderEdit(amendment.order, [note])])
        _close(amendment, status, actor, reason)


def _pending(pk: int) -> Amendment:
    amendment = Amendment.objects.select_related("order", "created_by").get(pk=pk)
    if not amendment.is_pending:
        raise Conflict(f"This amendment has been {amendment.status}, so it is no longer waiting.")
    return amendment


def _close(amendment: Amendment, status: str, actor: User | None, reason: str) -> None:
    amendment.status, amendment.decided_by, amendment.reason = status, actor, reason.strip()
    amendment.updated_at = timezone.now()
    amendment.save()
    notices.amendment_closed(amendment)
    decision = {"amendment": amendment.pk, "status": status, "reason": amendment.reason}
    announce(
        EventType.AMENDMENT_DECIDED, [order_identity(fresh_order(amendment.order_id)) | decision]
    )
