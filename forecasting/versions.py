"""Making a new version of the forecast."""

from collections.abc import Iterator
from datetime import date

from django.conf import settings
from django.utils.module_loading import import_string

from forecasting.history import combine, in_effect, load_history
from forecasting.models import Adjustment, Forecast, LeftOut, TrafficImport
from forecasting.supply import no_supply
from gdplanner import limits
from gdplanner.engine.forecast import adjustments
from gdplanner.engine.forecast.model import forecast
from gdplanner.engine.segments import Segments
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.traffic import Supply, Traffic
from gdplanner.errors import InputError
from gdplanner.jobs.queue import enqueue
from gdplanner.packing import pack
from gdplanner.publisher.models import Publisher
from gdplanner.publisher.revisions import advance

VERSIONS_KEPT = 20  # each can be made again from the imports, which are all kept


def remake_forecast(publisher: Publisher, cause: str) -> Forecast:
    """Call it under the lock. The newest import decides whether it is computed or uploaded."""
    newest, today = in_effect().first(), publisher.day_at()
    version = Forecast(cause=cause[:300])
    if newest and newest.kind == TrafficImport.Kind.FORECAST:
        version.source, supply = Forecast.Source.UPLOADED, combine([newest]).as_supply()
    elif history := load_history():
        version.source, supply = Forecast.Source.COMPUTED, _computed(history, publisher, today)
        version.history_last_day = history.dates[-1]
    else:
        version.source, supply = Forecast.Source.NONE, no_supply(today)
    check_segments(supply.segments, today)

    version.set_segments(supply.segments)
    version.first_day, version.days = supply.first_day, supply.days
    version.counts, version.total = pack(counts=supply.counts), float(supply.counts.sum())
    version.save()
    old = list(Forecast.objects.order_by("-pk").values_list("pk", flat=True)[VERSIONS_KEPT:])
    Forecast.objects.filter(pk__in=old).delete()
    advance(publisher)
    if version.source == Forecast.Source.COMPUTED:
        enqueue("forecasting.backtest", subject=version.subject, pk=version.pk)
    return version


def check_segments(segments: Segments, today: date) -> list[str]:
    """Lets the apps above refuse traffic that would break what they hold, or warn of it."""
    checks = map(import_string, settings.FORECAST_CHECKS)
    return [warning for check in checks for warning in check(segments, today)]


def _computed(history: Traffic, publisher: Publisher, today: date) -> Supply:
    days = min(publisher.horizon_days, limits.SEGMENT_DAYS // len(history.segments))
    supply = forecast(history, today, days, left_out=left_out(history, today))
    return adjustments.adjusted(supply, _adjustments(supply, today))


def left_out(history: Traffic, today: date) -> set[date]:
    """The days that people have marked, and those that are not over yet."""
    periods = list(LeftOut.objects.values_list("start", "end"))
    if history.dates[0] < today:
        periods.append((today, date.max))
    return {day for day in history.dates if any(start <= day <= end for start, end in periods)}


def _adjustments(supply: Supply, today: date) -> Iterator[adjustments.Adjustment]:
    for stored in Adjustment.objects.filter(end__gte=today):
        try:
            audience = Targeting.from_text(stored.targeting_text).match(supply.segments)
        except InputError as error:
            raise error.within(f"The adjustment “{stored}” would have to be removed") from error
        yield adjustments.Adjustment(audience, stored.start, stored.end, 1 + stored.change)
