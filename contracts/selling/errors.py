"""Refusals that come from what the book has room for."""

from contracts.models import Contract
from contracts.models.records import Quote
from contracts.quoting.verdicts import headline
from gdplanner.errors import Conflict


class LessAvailable(Conflict):
    code = "less_available"


class DoesNotFit(Conflict):
    code = "does_not_fit"

    @classmethod
    def quoted(cls, contract: Contract, quote: Quote) -> "DoesNotFit":
        message = f"“{contract}” doesn't fit the book as it is now. {headline(quote)}."
        return cls(
            message,
            available=quote["available"],
            available_share=quote["available_share"],
            quote=quote,
            contract=contract.pk,
        )
