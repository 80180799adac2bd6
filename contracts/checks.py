"""What a new forecast must not break. settings.FORECAST_CHECKS names this."""

from datetime import date

from contracts.models import Contract
from gdplanner.engine.segments import Segments
from gdplanner.errors import InputError


def booked_targeting_holds(segments: Segments, today: date) -> None:
    problems = [
        f"The {contract.status} contract “{contract}” targets {rule.attribute}, "
        "and the traffic would no longer have that attribute."
        for contract in Contract.objects.in_book(today).exclude(targeting_text="").order_by("pk")
        for rule in contract.targeting.rules
        if segments.find_attribute(rule.attribute) is None
    ]
    if problems:
        raise InputError.listing(list(dict.fromkeys(problems)))
