"""Refusals that come from the state of a contract, not from the input."""

from contracts.models import Contract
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
