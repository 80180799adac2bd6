"""Checking that several changes fit together."""

from collections.abc import Sequence
from dataclasses import replace

from contracts.book.change_log import Edit
from contracts.book.current import Book
from contracts.models import Change
from contracts.quoting.joint import joint_quote
from contracts.quoting.orders import quote_lines
from contracts.selling.errors import DoesNotFit


def check_together(book: Book, edits: Sequence[Edit]) -> None:
    """Changes to contracts in the book that each fit alone may not fit together."""
    changed = [edit for edit in edits if edit.quote]
    if len(changed) > 1 and any(e.quote and e.quote["fits"] for e in changed):
        # Those that were let through without fitting count as part of the book.
        given = [e.contract for e in changed if e.quote and not e.quote["fits"]]
        asked = [e.contract for e in changed if e.quote and e.quote["fits"]]
        if not (joint := joint_quote(book, asked, given))["fits"]:
            message = f"This changes {len(changed)} contracts in the book. {joint['verdict']}."
            raise DoesNotFit(message, short=joint["short"])


def check_lines(book: Book, edits: Sequence[Edit], overbook_reason: str) -> None:
    """For the lines of one order, which may trade inventory among themselves."""
    if not (asking := [edit for edit in edits if edit.needs_room]):
        return
    giving = [edit.contract for edit in edits if _gives_way(edit)]
    quoted = quote_lines(book, [*giving, *(edit.contract for edit in asking)])
    if (quoted := replace(quoted, lines=quoted.lines[len(giving) :])).fits:
        return
    if not overbook_reason.strip():
        raise DoesNotFit.together(quoted)
    for edit in asking:
        edit.action, edit.reason = Change.Action.OVERBOOK, overbook_reason.strip()


def _gives_way(edit: Edit) -> bool:
    line, before = edit.contract, edit.before or {}
    is_less = (line.terms.goal, line.share) != (before.get("goal"), before.get("share"))
    return line.is_holding and not line.pause and not edit.needs_room and is_less
