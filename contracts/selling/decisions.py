"""Every change of status: who may make it, from where, and on what condition."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.utils import timezone

from contracts.book.change_log import Edit
from contracts.book.current import Book
from contracts.book.errors import WrongStatus
from contracts.book.lookup import fresh
from contracts.book.sponsorships import expected_count
from contracts.models import Change, Contract
from contracts.quoting.joint import joint_quote
from contracts.quoting.quotes import quote_contract
from contracts.quoting.stored import is_current, latest_quote
from contracts.selling.commit import commit
from contracts.selling.errors import DoesNotFit, LessAvailable
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, may, require
from gdplanner.errors import Conflict, InputError
from gdplanner.publisher.models import Publisher
from gdplanner.wording import day

Status = Contract.Status

LONGEST_HOLD = timedelta(days=365)


@dataclass(frozen=True)
class Action:
    done: str
    right: Right
    sources: tuple[str, ...]
    target: str
    needs_reason: bool = False


_OPEN = (Status.CANDIDATE, Status.RESERVED)
ACTIONS = {
    "accept": Action("accepted", Right.DECIDE, _OPEN, Status.BOOKED),
    "overbook": Action("overbooked", Right.DECIDE, _OPEN, Status.BOOKED, needs_reason=True),
    "reserve": Action("reserved", Right.SELL, (Status.CANDIDATE,), Status.RESERVED),
    "extend": Action("extended", Right.SELL, (Status.RESERVED,), Status.RESERVED),
    "reject": Action("rejected", Right.DECIDE, _OPEN, Status.REJECTED, needs_reason=True),
    "cancel": Action("canceled", Right.DECIDE, Contract.HOLDING, Status.CANCELED),
    "reopen": Action(
        "reopened", Right.SELL, (Status.RESERVED, Status.REJECTED, Status.EXPIRED), Status.CANDIDATE
    ),
}


def open_actions(contract: Contract, actor: User) -> list[str]:
    return [
        name
        for name, action in ACTIONS.items()
        if contract.status in action.sources and may(actor, action.right)
    ]


def decide(
    *,
    actor: User | None,
    pk: int,
    action: str,
    reason: str = "",
    expires_at: datetime | None = None,
    version: int | None = None,
    seen_available: int | None = None,
) -> Contract:
    """`seen_available` is what was available when the manager weighed an overbooking."""
    rule = ACTIONS[action]
    require(actor, rule.right)

    def prepare(book: Book) -> list[Edit]:
        edit = _begin(pk, version, action, reason, book)
        contract = edit.contract
        if rule.target in Contract.HOLDING:
            edit.quote = quote_contract(book, contract)
            if edit.quote["available"] < min(seen_available or 0, edit.quote["goal_left"]):
                raise LessAvailable("Less is available than you were shown. Look at it again.")
            if action == "overbook" and edit.quote["fits"]:
                edit.action = Change.Action.ACCEPT  # the log claims no override where none was used
            elif action != "overbook" and not edit.quote["fits"]:
                raise DoesNotFit.quoted(contract, edit.quote)
        elif (stored := latest_quote(contract)) and is_current(contract, book.publisher):
            edit.quote = stored.figures
        usual_expiry = default_expiry(contract, book.publisher)
        _move(contract, rule.target, book)
        if rule.target == Status.RESERVED:
            contract.expires_at = _checked(expires_at) if expires_at else usual_expiry
        return [edit]

    commit(prepare, actor=actor)
    return fresh(pk)


def accept_together(*, actor: User | None, versions: Mapping[int, int | None]) -> list[Contract]:
    """All of the contracts, by id, or none of them."""
    require(actor, Right.DECIDE)
    if not versions:
        raise InputError("Choose at least one candidate.")

    def prepare(book: Book) -> list[Edit]:
        edits = [_begin(pk, version, "accept", "", book) for pk, version in versions.items()]
        joint = joint_quote(book, [edit.contract for edit in edits])
        if not joint["fits"]:
            raise DoesNotFit(f"None was accepted. {joint['verdict']}.", short=joint["short"])
        for edit in edits:
            edit.quote = quote_contract(book, edit.contract)
            edit.reason = f"One of {len(edits)} that were accepted together." * (len(edits) > 1)
            _move(edit.contract, Status.BOOKED, book)
        return edits

    commit(prepare, actor=actor)
    return [fresh(pk) for pk in versions]


def _begin(pk: int, version: int | None, action: str, reason: str, book: Book) -> Edit:
    rule = ACTIONS[action]
    # The status comes first: "already booked" says more than "someone changed it".
    if (contract := fresh(pk)).status not in rule.sources:
        raise WrongStatus(contract, rule.done)
    if version not in (None, contract.version):
        contract = fresh(pk, version)
    if rule.needs_reason and not reason.strip():
        raise ValidationError({"reason": f"Give a reason to {action} it."})
    if action == "overbook" and contract.end < book.today:
        raise Conflict(f"The flight of “{contract}” ended on {day(contract.end)}.")
    return Edit.of(contract, action, reason.strip())


def _move(contract: Contract, status: str, book: Book) -> None:
    if contract.is_sponsorship and status in Contract.HOLDING:
        contract.goal = expected_count(book, contract.terms)  # as signed, from here on
    contract.status, contract.expires_at = status, None
    if status == Status.BOOKED:
        # It can't have delivered before it was booked, whatever its start date says.
        contract.estimate_from, contract.estimate_base = book.today, 0


def default_expiry(contract: Contract, publisher: Publisher) -> datetime:
    """Counted from the end of a hold that is running, so that extending never shortens it."""
    now = timezone.now()
    start = max(now, contract.expires_at or now)
    return min(start + timedelta(publisher.hold_days), now + LONGEST_HOLD)


def _checked(stated: datetime) -> datetime:
    now = timezone.now()
    if not now < stated <= now + LONGEST_HOLD:
        raise ValidationError({"expires_at": "A hold must end in the future, within a year."})
    return stated
