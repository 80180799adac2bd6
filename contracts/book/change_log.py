"""Saving contracts, each with its entry in the change log."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils import timezone

from contracts.book import notices
from contracts.book.lookup import identity
from contracts.book.order_log import (
    OrderEdit,
    create_orders,
    request_amendment,
    settle,
    write_notes,
)
from contracts.models import Advertiser, Change, Contract, Order
from contracts.models.records import Quote, Requested, State
from gdplanner.accounts.models import User
from gdplanner.terms.declared import TERMS, logged
from gdplanner.webhooks.models import EventType
from gdplanner.webhooks.outbox import announce


def state_of(contract: Contract) -> State:
    return logged(contract.values) | {
        "owner": contract.owner.username if contract.owner else None,
        "product": contract.product.name if contract.product else None,
        "status": str(contract.status),
        "pause": str(contract.pause),
        "expires_at": contract.expires_at.isoformat() if contract.expires_at else None,
    }


@dataclass
class Edit:
    """A contract that has been changed in memory, and is yet to be saved."""

    contract: Contract
    action: str
    before: State | None = None  # None for a new contract
    reason: str = ""
    quote: Quote | None = None
    needs_room: bool = False  # it is in the book, and now asks for something that it didn't
    requested: dict[str, Any] | None = None  # terms that wait for a manager

    @classmethod
    def of(cls, contract: Contract, action: str, reason: str = "") -> "Edit":
        """Call it before changing the contract."""
        return cls(contract, action, state_of(contract), reason)

    @property
    def touches_book(self) -> bool:
        was_holding = self.before is not None and self.before["status"] in Contract.HOLDING
        if self.requested and state_of(self.contract) == self.before:
            return False
        return was_holding or self.contract.is_holding


def save(edits: Sequence[Edit], *, actor: User | None, orders: Sequence[OrderEdit] = ()) -> None:
    """Call it under the lock. A new contract with no order gets one of its own."""
    now, changed = timezone.now(), [each for each in orders if each.notes or not each.order.pk]
    _store_advertisers([*(edit.contract for edit in edits), *(each.order for each in changed)])
    new_orders = _store_orders(edits, [each.order for each in changed])
    for edit in edits:
        contract = edit.contract
        contract.updated_at = now
        if edit.before is not None:
            contract.version += 1
            contract.save()
    Contract.objects.bulk_create([e.contract for e in edits if e.before is None], batch_size=500)
    entries = Change.objects.bulk_create(
        (
            Change(
                contract=edit.contract,
                at=now,
                actor=actor,
                action=edit.action,
                before=edit.before,
                after=state_of(edit.contract),
                reason=edit.reason,
                quote=edit.quote,
            )
            for edit in edits
        ),
        batch_size=500,
    )
    moved = [e for e in edits if not e.before or e.before["status"] != e.contract.status]
    announce(EventType.STATUS_CHANGED, map(_status_event, moved))
    notices.lines_changed(entries, actor)
    write_notes(changed, actor)
    amended = _store_requests(edits, orders, actor)
    touched = {edit.contract.order_id for edit in edits} | {each.order.pk for each in changed}
    settle(touched | amended, new_orders, actor)


def _store_advertisers(rows: Sequence[Contract | Order]) -> None:
    stored: dict[str, Advertiser] = {}
    for row in rows:
        if (named := row.advertiser).pk is None:
            if named.key not in stored:
                stored[named.key], _ = Advertiser.objects.get_or_create(
                    key=named.key, defaults={"name": named.name}
                )
            row.advertiser = stored[named.key]


def _store_orders(edits: Sequence[Edit], changed: list[Order]) -> set[int]:
    """Returns the ids of those that are new."""
    new = [order for order in changed if not order.pk]
    for order in changed:
        if order.pk:
            order.save()
    for contract in (edit.contract for edit in edits if not hasattr(edit.contract, "order")):
        alike = {
            name: getattr(contract, name) for name in ("name", "advertiser", "owner", "status")
        }
        contract.order = Order(is_single=True, **alike)
        new.append(contract.order)
    create_orders(new)
    return {order.pk for order in new}


def _store_requests(
    edits: Sequence[Edit], orders: Sequence[OrderEdit], actor: User | None
) -> set[int]:
    asked = defaultdict[Order, Requested](lambda: Requested(order={}, lines={}))
    for each in orders:
        if each.requested:
            asked[each.order]["order"] = each.requested
    for edit in edits:
        if edit.requested:
            asked[edit.contract.order]["lines"][str(edit.contract.pk)] = edit.requested
    for order, requested in asked.items():
        request_amendment(order, requested, actor)
    return {order.pk for order in asked}


def _status_event(edit: Edit) -> dict[str, Any]:
    change = {"previous_status": edit.before and edit.before["status"], "reason": edit.reason}
    terms = {name: TERMS[name].type.to_json(value) for name, value in edit.contract.values.items()}
    # As the API gives them.
    terms |= {"goal": edit.contract.goal, "cpm": TERMS["cpm"].type.to_json(edit.contract.cpm)}
    return identity(edit.contract) | {"status": edit.contract.status, "terms": terms} | change
