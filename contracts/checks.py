"""What a new forecast must not break. settings.FORECAST_CHECKS names this."""

from collections import Counter
from datetime import date

from contracts.models import Contract
from gdplanner.engine.segments import Segments
from gdplanner.errors import MOST_LISTED, InputError
from gdplanner.wording import counted


def booked_targeting_holds(segments: Segments, today: date) -> list[str]:
    """Refuses the loss of an attribute that the book targets, and warns of the loss of a value."""
    problems, missing = [], Counter[tuple[str, str]]()
    for contract in Contract.objects.in_book(today).exclude(targeting_text="").order_by("pk"):
        for rule in contract.targeting.rules:
            if (attribute := segments.find_attribute(rule.attribute)) is None:
                problems.append(
                    f"The {contract.status} contract “{contract}” targets {rule.attribute}, "
                    "and the traffic would no longer have that attribute."
                )
            else:
                lost = (v for v in rule.values if segments.find_value(attribute, v) is None)
                missing.update((rule.attribute, value) for value in lost)
    if problems:
        raise InputError.listing(list(dict.fromkeys(problems)))
    return [
        f"The file has no {attribute} “{value}”, which is named by {counted(count, 'contract')} "
        "in the book. If it is spelt differently here, what is sold would be offered again."
        for (attribute, value), count in missing.most_common(MOST_LISTED)
    ]
