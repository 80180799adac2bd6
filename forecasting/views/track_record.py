from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from forecasting import charts
from forecasting.supply import current_forecast
from forecasting.track_record import as_made, replayed
from gdplanner.engine.forecast.backtest import FLIGHT_WEEKS
from gdplanner.engine.forecast.track_record import score
from gdplanner.web.requests import Request

_HORIZONS = {
    "The first week": (1, 1),
    "Weeks 2–4": (2, 4),
    "Weeks 5–8": (5, 8),
    "Weeks 9–13": (9, 13),
}


def track_record(request: Request) -> HttpResponse:
    """Of the forecasts as they were made or, until a week of those has passed, of a replay."""
    forecast, today = current_forecast(), request.publisher.today
    made = as_made(forecast.key, today) if forecast else {}
    replay = replayed(forecast, today) if forecast else {}
    is_replay = bool(replay) and (not made or "replay" in request.GET)
    context: dict[str, Any] = {"is_replay": is_replay, "has_both": bool(made and replay)}
    if record := replay if is_replay else made:
        audience = asked if (asked := request.GET.get("audience", "")) in record else ""
        weeks = record[audience]
        context |= {
            "audience": audience,
            "near": score(near := weeks.ahead(1, FLIGHT_WEEKS)),
            "chart": charts.against_actual(near.in_order()) if len(near.actual) else None,
            "by_horizon": [(name, score(weeks.ahead(*span))) for name, span in _HORIZONS.items()],
            "by_audience": [(a, score(w.ahead(1, FLIGHT_WEEKS))) for a, w in record.items()],
        }
    return render(request, "forecasting/track_record.html", context)
