"""Refusals that come from the state of the book, not from the input."""

from typing import Any

from contracts.models import Contract
from contracts.verdicts import headline
from gdplanner.errors import Conflict


class WrongStatus(Conflict):
    code = "wrong_status"

    def __init__(self, contract: Contract, done: str) -> None:
        state = "a candidate" if contract.status == Contract.Status.CANDIDATE else contract.status
        super().__init__(
            f"“{contract}” is {state}, so it can't be {done}.", contract_status=contract.status
        )


class EditConflict(Conflict):
    code = "edit_conflict"

    def __init__(self, contract: Contract) -> None:
        super().__init__(
            f"Someone changed “{contract}” after you opened it. Nothing was saved.",
            version=contract.version,
            contract=contract.pk,
        )


class LessAvailable(Conflict):
    code = "less_available"


class DoesNotFit(Conflict):
    code = "does_not_fit"

    @classmethod
    def quoted(cls, contract: Contract, quote: dict[str, Any]) -> "DoesNotFit":
        message = f"“{contract}” doesn't fit the book as it is now. {headline(quote)}."
        return cls(message, available=quote["available"], quote=quote, contract=contract.pk)
