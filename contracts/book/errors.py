"""Refusals that come from the state of a contract, not from the input."""

from contracts.models import Contract, Order
from gdplanner.errors import Conflict


class WrongStatus(Conflict):
    code = "wrong_status"

    def __init__(self, contract: Contract | Order, done: str, phase: str | None = None) -> None:
        words = {"candidate": "a candidate", "reserved": "held"}
        state = words.get(contract.status) or phase or contract.status
        super().__init__(
            f"“{contract}” is {state}, so it can't be {done}.", contract_status=contract.status
        )


class EditConflict(Conflict):
    code = "edit_conflict"

    def __init__(self, contract: Contract | Order) -> None:
        super().__init__(
            f"Someone changed “{contract}” after you opened it. Nothing was saved.",
            version=contract.version,
            **{"order" if isinstance(contract, Order) else "contract": contract.pk},
        )
