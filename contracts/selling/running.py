"""What is done to a line once it is booked: pausing, resuming and making good."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import Any

from django.core.exceptions import ValidationError

from contracts.book.change_log import Edit
from contracts.book.current import Book
from contracts.book.errors import WrongStatus
from contracts.book.lookup import fresh
from contracts.book.order_log import OrderEdit
from contracts.book.progress import delivered
from contracts.models import Change, Contract
from contracts.selling.commit import commit
from contracts.selling.editing import assign
from contracts.selling.fit import check_lines
from gdplanner import limits
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.engine.terms import Kind
from gdplanner.errors import Conflict
from gdplanner.terms.declared import Values, values_of

Pause = Contract.Pause
Lines = Callable[[], Sequence[Contract]]  # reads them afresh

MAKE_GOOD_DAYS = 14


def pause_lines(
    *, actor: User | None, lines: Lines, release: bool = False, reason: str = ""
) -> None:
    """Those that are running. They keep their inventory, unless it is released."""
    require(actor, Right.DECIDE)
    wanted = Pause.RELEASED if release else Pause.KEPT

    def prepare(book: Book) -> list[Edit]:
        def may_pause(line: Contract) -> bool:
            frees_more = release and line.pause == Pause.KEPT
            return line.phase(book.today) == "running" or frees_more

        edits = _edits(lines(), may_pause, Change.Action.PAUSE, reason, book)
        for edit in edits:
            _restart_estimate(edit.contract, book)
            edit.contract.pause = wanted
        return edits

    commit(prepare, actor=actor)


def resume_lines(
    *, actor: User | None, lines: Lines, reason: str = "", overbook_reason: str = ""
) -> None:
    """Those that are paused. What was released must fit again."""
    require(actor, Right.DECIDE)

    def prepare(book: Book) -> list[Edit]:
        edits = _edits(lines(), lambda line: bool(line.pause), Change.Action.RESUME, reason, book)
        for edit in edits:
            edit.needs_room = edit.contract.pause == Pause.RELEASED
            _restart_estimate(edit.contract, book)
            edit.contract.pause = ""
        check_lines(book, edits, overbook_reason)
        return edits

    commit(prepare, actor=actor)


def _edits(
    lines: Sequence[Contract], may: Callable[[Contract], bool], action: str, reason: str, book: Book
) -> list[Edit]:
    if not (chosen := list(filter(may, lines))):
        raise WrongStatus(lines[0], f"{action}d", lines[0].phase(book.today))
    return [Edit.of(line, action, reason.strip()) for line in chosen]


def _restart_estimate(line: Contract, book: Book) -> None:
    """With no actuals, a line is taken to deliver nothing while it is paused."""
    line.estimate_base, line.estimate_from = delivered(line, book.today).impressions, book.today


def make_good_terms(book: Book, line: Contract) -> dict[str, Any]:
    """What is missing, on the same audience, right after the flight. The goal may be 0."""
    if line.end < book.today:
        missing = line.goal - book.delivered(line).impressions
    else:
        missing = round(line.risk.short) if hasattr(line, "risk") else 0
    start = max(line.end, book.today) + timedelta(1)
    return values_of(line.terms) | {
        "name": f"{line.name[: limits.NAME_LENGTH - 12]} (make-good)",
        "advertiser": line.advertiser.name,
        "kind": Kind.STANDARD,
        "share": None,
        "goal": max(0, missing),
        "start": start,
        "end": start + timedelta(MAKE_GOOD_DAYS - 1),
    }


def add_make_good(*, actor: User | None, pk: int, values: Values) -> Contract:
    """A free candidate in the same order. `values` overrule those of `make_good_terms`."""
    require(actor, Right.SELL)
    made: list[Contract] = []

    def prepare(book: Book) -> list[Edit | OrderEdit]:
        line = fresh(pk)
        if line.status != Contract.Status.BOOKED:
            raise WrongStatus(line, "made good")
        if len((order := line.order).lines) >= limits.ORDER_LINES:
            raise Conflict(f"The limit is {limits.ORDER_LINES} lines in an order.")
        stated = make_good_terms(book, line) | {**values}
        if stated["kind"] == Kind.SPONSORSHIP:
            stated["goal"] = values.get("goal", 0)
        elif not stated["goal"]:
            raise ValidationError({"goal": f"“{line}” isn't known to be short. Give a goal."})
        order.is_single = False
        made[:] = [Contract(order=order, owner=line.owner, make_good_for=line)]
        assign(made[0], stated, book)
        note = f"A make-good for “{line}”."
        return [OrderEdit(order, [note]), Edit(made[0], Change.Action.CREATE, reason=note)]

    commit(prepare, actor=actor)
    return fresh(made[0].pk)
