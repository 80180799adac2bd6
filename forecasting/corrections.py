"""Adding and removing adjustments and days to leave out. Each makes a new forecast."""

from forecasting.models import Adjustment, Forecast, LeftOut
from forecasting.supply import current_forecast
from forecasting.versions import change_forecast
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.errors import Conflict
from gdplanner.publisher.models import Publisher


def add_correction(*, actor: User | None, correction: Adjustment | LeftOut) -> None:
    require(actor, Right.IMPORT_DATA)
    pk = correction.pk

    def change(publisher: Publisher) -> str:
        if not _is_computed():
            raise Conflict("Only a forecast that is computed from history can be corrected.")
        correction.pk, correction.created_by = pk, actor  # the id of a try is rolled back
        correction.save()
        return f"Added “{correction}”"

    change_forecast(change)


def remove_correction(*, actor: User | None, correction: Adjustment | LeftOut) -> None:
    require(actor, Right.IMPORT_DATA)

    def change(publisher: Publisher) -> str | None:
        removed, _ = type(correction).objects.filter(pk=correction.pk).delete()
        return f"Removed “{correction}”" if removed and _is_computed() else None

    change_forecast(change)


def _is_computed() -> bool:
    forecast = current_forecast()
    return forecast is not None and forecast.source == Forecast.Source.COMPUTED
