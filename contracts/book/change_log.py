"""Saving contracts, each with its entry in the change log."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils import timezone

from contracts.book.lookup import identity
from contracts.models import Advertiser, Change, Contract
from contracts.models.records import Quote, State
from gdplanner.accounts.models import User
from gdplanner.terms.declared import TERMS
from gdplanner.webhooks.models import EventType
from gdplanner.webhooks.outbox import announce


def state_of(contract: Contract) -> State:
    return {name: TERMS[name].type.logged(value) for name, value in contract.values.items()} | {
        "owner": contract.owner.username if contract.owner else None,
        "status": str(contract.status),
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

    @classmethod
    def of(cls, contract: Contract, action: str, reason: str = "") -> "Edit":
        """Call it before changing the contract."""
        return cls(contract, action, state_of(contract), reason)

    @property
    def touches_book(self) -> bool:
        was_holding = self.before is not None and self.before["status"] in Contract.HOLDING
        return was_holding or self.contract.is_holding


def save(edits: Sequence[Edit], *, actor: User | None) -> None:
    """Call it under the lock."""
    now, advertisers = timezone.now(), dict[str, Advertiser]()
    for edit in edits:
        contract, named = edit.contract, edit.contract.advertiser
        if named.pk is None:
            if named.key not in advertisers:
                advertisers[named.key], _ = Advertiser.objects.get_or_create(
                    key=named.key, defaults={"name": named.name}
                )
            contract.advertiser = advertisers[named.key]
        contract.updated_at = now
        if edit.before is not None:
            contract.version += 1
            contract.save()
    Contract.objects.bulk_create([e.contract for e in edits if e.before is None], batch_size=500)
    Change.objects.bulk_create(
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


def _status_event(edit: Edit) -> dict[str, Any]:
    change = {"previous_status": edit.before and edit.before["status"], "reason": edit.reason}
    terms = {name: TERMS[name].type.to_json(value) for name, value in edit.contract.values.items()}
    terms["goal"] = edit.contract.goal  # as the API gives it
    return identity(edit.contract) | {"status": edit.contract.status, "terms": terms} | change
