"""The scenarios of traffic that quotes, the dashboard and the simulation share."""

from datetime import timedelta

from forecasting.models import Forecast
from forecasting.supply import expected
from gdplanner.engine.scenarios.draws import Scenarios
from gdplanner.engine.scenarios.errors import Errors, assumed_errors
from gdplanner.jobs.models import Job
from gdplanner.packing import pack, unpack
from gdplanner.publisher.models import Publisher
from gdplanner.publisher.revisions import advance, locked


def scenarios_of(forecast: Forecast | None, publisher: Publisher) -> Scenarios:
    """From today on. Until a backtest has measured the errors, they are assumed."""
    supply, errors = expected(forecast, publisher.today), _stored_errors(forecast)
    if errors is None or errors.assumed:  # which follow the setting, and not what was stored
        if forecast is None:
            first_unknown = publisher.day_at()
        elif forecast.history_last_day:
            first_unknown = forecast.history_last_day + timedelta(1)
        else:
            first_unknown = min(forecast.first_day, publisher.day_at(forecast.created_at))
        errors = assumed_errors(supply.segments, first_unknown, publisher.assumed_error / 100)
    return Scenarios(supply, errors, seed=forecast.pk if forecast else 0)


def store_errors(forecast: Forecast, errors: Errors) -> None:
    packed = pack(**errors.to_arrays())
    with locked() as publisher:
        is_first = Forecast.objects.filter(pk=forecast.pk, errors=None).update(errors=packed)
        if is_first and not errors.assumed:
            advance(publisher)  # every chance so far was assumed


def is_being_measured(forecast: Forecast | None) -> bool:
    """Whether its chances are assumed only until a job has finished."""
    return (
        forecast is not None
        and Job.objects.filter(subject=forecast.subject, status__in=Job.OPEN).exists()
        and Forecast.objects.filter(pk=forecast.pk, errors=None).exists()
    )


def _stored_errors(forecast: Forecast | None) -> Errors | None:
    if forecast is None:
        return None
    stored = Forecast.objects.filter(pk=forecast.pk).values_list("errors", flat=True).first()
    return Errors.from_arrays(unpack(stored)) if stored else None
