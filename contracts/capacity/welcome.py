"""The steps that a new installation must take before its quotes mean anything."""

from contracts.models import Contract
from forecasting.supply import current_forecast
from gdplanner.publisher.models import Publisher


def steps_done(publisher: Publisher) -> dict[str, bool]:
    stated = ("name", "time_zone", "currency")
    return {
        "settings": any(getattr(publisher, name) != getattr(Publisher(), name) for name in stated),
        "traffic": current_forecast() is not None,
        "signed": Contract.objects.filter(status=Contract.Status.BOOKED).exists(),
    }
