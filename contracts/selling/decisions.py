"""Every change of status: who may make it, from where, and on what condition."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone

from contracts.book.change_log import Edit
from contracts.book.current import Book
from contracts.book.errors import WrongStatus
from contracts.book.lookup import fresh, with_names
from contracts.book.order_log import OrderEdit
from contracts.book.sponsorships import expected_count
from contracts.models import Change, Contract, Order
from contracts.quoting.approval import concerns, concerns_of_all
from contracts.quoting.joint import joint_quote
from contracts.quoting.orders import quote_lines
from contracts.quoting.quotes import quote_contract
from contracts.quoting.stored import is_current, latest_quote
from contracts.selling.commit import commit
from contracts.selling.errors import DoesNotFit, LessAvailable, NeedsReason, WholeOrder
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
    "reserve": Action("held", Right.SELL, (Status.CANDIDATE,), Status.RESERVED),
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
        if contract.status in action.sources
        and may(actor, action.right)
        and not fellows([contract], name).exists()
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
    by_scarcity: bool = False,
) -> Contract:
    """`seen_available` is what was available when the manager weighed an overbooking."""
    require(actor, ACTIONS[action].right)

    def prepare(book: Book) -> list[Edit | OrderEdit]:
        contract = _line(pk, version, action)
        _check_whole([contract], action)
        decision = Decision(book, action, reason, expires_at, by_scarcity, seen_available)
        return decision.on(contract.order, [contract])

    commit(prepare, actor=actor)
    return fresh(pk)


@dataclass(frozen=True)
class Decision:
    book: Book
    action: str
    reason: str
    expires_at: datetime | None
    by_scarcity: bool  # see `concerns`
    seen_available: int | None = None
    seen_short: int | None = None

    def on(self, order: Order, lines: Sequence[Contract]) -> list[Edit | OrderEdit]:
        """Checks these lines of the order together, and changes them in memory."""
        rule, book, reason = ACTIONS[self.action], self.book, self.reason.strip()
        if rule.needs_reason and not reason:
            raise ValidationError({"reason": f"Give a reason to {self.action} it."})
        edits = [Edit.of(line, self.action, reason) for line in lines]
        if rule.target in Contract.HOLDING:
            _check_no_lapse(order)
            self._check_fit(edits)
        else:
            for edit in edits:
                stored = latest_quote(edit.contract)
                if stored and is_current(edit.contract, book.publisher):
                    edit.quote = stored.figures
        if rule.target == Status.BOOKED and not reason:
            NeedsReason.unless_none(concerns(book, order, lines, by_scarcity=self.by_scarcity))
        usual_expiry = max(default_expiry(line, book.publisher) for line in lines)
        for line in lines:
            _move(line, rule.target, book)
            if rule.target == Status.RESERVED:
                line.expires_at = _checked(self.expires_at) if self.expires_at else usual_expiry
        return [OrderEdit(order), *edits]

    def _check_fit(self, edits: list[Edit]) -> None:
        overbooks = self.action == "overbook"
        for line in (edit.contract for edit in edits):
            if overbooks and line.end < self.book.today:
                raise Conflict(f"The flight of “{line}” ended on {day(line.end)}.")
        refusal = self._alone(edits[0]) if len(edits) == 1 else self._together(edits)
        if refusal and not overbooks:
            raise refusal
        for edit in edits if overbooks and not refusal else ():
            edit.action = Change.Action.ACCEPT  # the log claims no override where none was used

    def _alone(self, edit: Edit) -> DoesNotFit | None:
        edit.quote = quote = quote_contract(self.book, edit.contract)
        short = quote["goal_left"] - quote["available"]
        if quote["available"] < min(self.seen_available or 0, quote["goal_left"]):
            raise LessAvailable
        if self.seen_short is not None and short > self.seen_short:
            raise LessAvailable
        return None if quote["fits"] else DoesNotFit.quoted(edit.contract, quote)

    def _together(self, edits: list[Edit]) -> DoesNotFit | None:
        quoted = quote_lines(self.book, [edit.contract for edit in edits])
        if self.seen_short is not None and quoted.short > self.seen_short:
            raise LessAvailable
        for edit in edits:
            edit.reason = f"{edit.reason}\nWith its order: {quoted.verdict}.".strip()
        return None if quoted.fits else DoesNotFit.together(quoted)


def accept_together(
    *,
    actor: User | None,
    versions: Mapping[int, int | None],
    reason: str = "",
    by_scarcity: bool = False,
) -> list[Contract]:
    """All of the contracts, by id, or none of them. An order must be among them whole."""
    require(actor, Right.DECIDE)
    if not versions:
        raise InputError("Choose at least one candidate.")

    def prepare(book: Book) -> list[Edit | OrderEdit]:
        lines = [_line(pk, version, "accept") for pk, version in versions.items()]
        orders = {line.order_id: line.order for line in lines}.values()
        _check_whole(lines, "accept")
        joint = joint_quote(book, lines)
        if not joint["fits"]:
            raise DoesNotFit(f"None was accepted. {joint['verdict']}.", short=joint["short"])
        for order in orders:
            _check_no_lapse(order)
        if not reason.strip():
            NeedsReason.unless_none(concerns_of_all(book, lines, by_scarcity=by_scarcity))
        together = f"One of {len(lines)} that were accepted together." * (len(lines) > 1)
        edits = [Edit.of(line, "accept", f"{together} {reason}".strip()) for line in lines]
        for edit in edits:
            edit.quote = quote_contract(book, edit.contract)
            _move(edit.contract, Status.BOOKED, book)
        return [*map(OrderEdit, orders), *edits]

    commit(prepare, actor=actor)
    return [fresh(pk) for pk in versions]


def _line(pk: int, version: int | None, action: str) -> Contract:
    rule = ACTIONS[action]
    # The status comes first: "already booked" says more than "someone changed it".
    if (contract := fresh(pk)).status not in rule.sources:
        raise WrongStatus(contract, rule.done)
    return contract if version in (None, contract.version) else fresh(pk, version)


def fellows(lines: Sequence[Contract], action: str) -> QuerySet[Contract]:
    """The other lines of their orders that the action must take too."""
    rule = ACTIONS[action]
    if rule.target in Contract.HOLDING:
        sources = rule.sources
    else:  # a line can be turned down alone, but a hold is released whole
        releases = action == "reopen" and any(line.is_holding for line in lines)
        sources = (Status.RESERVED,) if releases else ()
    orders = {line.order_id for line in lines if not line.order.is_single}
    others = with_names().filter(order__in=orders, status__in=sources)
    return others.exclude(pk__in=[line.pk for line in lines])


def _check_whole(lines: Sequence[Contract], action: str) -> None:
    if other := fellows(lines, action).first():
        raise WholeOrder(next(line for line in lines if line.order_id == other.order_id))


def _check_no_lapse(order: Order) -> None:
    """Or the rest of the order would be signed without that line."""
    if order.is_single or order.status == Status.BOOKED:
        return
    if lapsed := order.all_lines.filter(status=Status.EXPIRED).first():
        raise Conflict(f"The hold on “{lapsed}” has expired. Reopen that line, or remove it.")


def _move(contract: Contract, status: str, book: Book) -> None:
    if contract.is_sponsorship and status in Contract.HOLDING:
        contract.expect(expected_count(book, contract.terms))  # as signed, from here on
    contract.status, contract.expires_at, contract.pause = status, None, ""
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
