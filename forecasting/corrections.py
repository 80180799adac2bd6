"""Adding and removing adjustments and days to leave out. Each makes a new forecast."""

from forecasting.models import Adjustment, Forecast, LeftOut
from forecasting.supply import current_forecast
from forecasting.versions import remake_forecast
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.errors import Conflict
from gdplanner.publisher.revisions import locked


def add_correction(*, actor: User | None, correction: Adjustment | LeftOut) -> None:
    require(actor, Right.IMPORT_DATA)
    with locked() as publisher:
        if not _is_computed():
            raise Conflict("Only a forecast that is computed from history can be corrected.")
        correction.created_by = actor
        correction.save()
        remake_forecast(publisher, f"Added “{correction}”")


def remove_correction(*, actor: User | None, correction: Adjustment | LeftOut) -> None:
    require(actor, Right.IMPORT_DATA)
    with locked() as publisher:
        if correction.delete()[0] and _is_computed():
            remake_forecast(publisher, f"Removed “{correction}”")


def _is_computed() -> bool:
    forecast = current_forecast()
    return forecast is not None and forecast.source == Forecast.Source.COMPUTED
