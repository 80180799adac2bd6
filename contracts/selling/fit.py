"""Checking that several changes fit together."""

from collections.abc import Sequence

from contracts.book.change_log import Edit
from contracts.book.current import Book
from contracts.quoting.joint import joint_quote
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
