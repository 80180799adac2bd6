"""Signed terms change only with a manager, if the publisher has that setting on."""

from typing import Any

from django.core.exceptions import ValidationError

from contracts.book.current import Book
from contracts.models import Contract
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, may
from gdplanner.terms.declared import SIGNED, TERMS, Values, logged


def waits_for_manager(actor: User | None, book: Book) -> bool:
    return book.publisher.amendments_need_approval and not may(actor, Right.DECIDE)


def signed_changes(signed: Contract, wanted: Contract) -> dict[str, Any]:
    """The terms that differ, as the change log would store them."""
    was, now = signed.values, wanted.values
    return logged({name: now[name] for name in SIGNED if now[name] != was[name]})


def is_already_asked(contract: Contract, changes: dict[str, Any]) -> bool:
    pending = contract.order.pending_amendment
    asked = pending.requested["lines"].get(str(contract.pk), {}) if pending else {}
    return all(name in asked and asked[name] == value for name, value in changes.items())


def is_awaited(contract: Contract, stated: Values) -> bool:
    """Whether any of these values is one that an amendment waits to give it."""
    asked = logged({name: stated[name] for name in SIGNED if name in stated})
    return any(is_already_asked(contract, {name: value}) for name, value in asked.items())


def described(contract: Contract, changes: dict[str, Any]) -> list[tuple[str, str, str]]:
    """Each term's label, its value now, and the one that is asked for."""
    now = contract.values
    return [
        (term.label, term.type.shown(now[name]) or "none", term.type.shown(asked) or "none")
        for name, term in TERMS.items()
        if name in changes and (asked := term.type.from_json(changes[name])) != now[name]
    ]


def check_not_finished(book: Book, contract: Contract, reason: str) -> None:
    """Its delivery may have been billed."""
    if book.publisher.amendments_need_approval and contract.end < book.today and not reason.strip():
        cause = f"“{contract}” has finished. Give a reason to change its terms."
        raise ValidationError({"reason": cause})
