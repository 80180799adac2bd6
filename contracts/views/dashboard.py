from datetime import timedelta
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from contracts.capacity import charts
from contracts.capacity.attention import needs_attention
from contracts.capacity.figures import Capacity, Freshness
from contracts.models import Contract
from forecasting.supply import current_forecast, forecast_warning
from gdplanner.web.forms import PeriodForm
from gdplanner.web.live import render_live
from gdplanner.web.requests import Request

_PRESETS = (30, 90)  # days


def dashboard(request: Request) -> HttpResponse:
    publisher, forecast = request.publisher, current_forecast()
    if forecast is None and not Contract.objects.in_book(publisher.today).exists():
        return render(request, "contracts/welcome.html")
    form, freshness = PeriodForm(request.GET), Freshness.of(publisher)

    def context() -> dict[str, Any]:
        capacity = Capacity.load(*form.period)
        shown = {
            "form": form,
            "freshness": freshness,
            "forecast": forecast,
            "warning": forecast_warning(forecast, publisher.today),
            "presets": [(days, publisher.today + timedelta(days - 1)) for days in _PRESETS],
            "attention": {name: rows.count() for name, rows in needs_attention(publisher).items()},
            "candidates": Contract.objects.candidates().count(),
        }
        if capacity and (capacity.snapshot.forecast_version or freshness.plan_is_current):
            return shown | _figures(request, capacity)
        return shown

    state = (freshness.revision, publisher.revision, freshness.current, freshness.error)
    return render_live(
        request, "contracts/dashboard.html", context, state=state, busy=not freshness.current
    )


def _figures(request: Request, capacity: Capacity) -> dict[str, Any]:
    shown: dict[str, Any] = {"capacity": capacity, "figures": capacity.figures}
    shown["short"] = capacity.figures.undeliverable + capacity.figures.sponsored_oversold
    if not capacity.dates:
        return shown
    figures = capacity.figures
    shown |= {
        "dates": (capacity.dates[0], capacity.dates[-1]),
        "sold": 1 - figures.unsold / figures.forecast if figures.forecast else 0,
        "booked_revenue": sum(capacity.revenue(Contract.Status.BOOKED)),
        "traffic_chart": charts.traffic_needed(capacity),
        "revenue_chart": charts.revenue_by_month(capacity, request.publisher.currency),
    }
    if attributes := capacity.attributes:
        asked = request.GET.get("attribute")
        fullest = max(map(capacity.weekly, attributes), key=lambda weekly: weekly.peak)
        weekly = capacity.weekly(asked) if asked in attributes else fullest
        shown |= {"weekly": weekly, "heat_map": charts.sell_through(weekly)}
    return shown


def attention(request: Request) -> HttpResponse:
    publisher, freshness = request.publisher, Freshness.of(request.publisher)

    def context() -> dict[str, Any]:
        warning = forecast_warning(current_forecast(), publisher.today)
        return {"freshness": freshness, "warning": warning, **needs_attention(publisher)}

    state = (freshness, publisher.revision)
    return render_live(
        request, "contracts/attention.html", context, state=state, busy=not freshness.current
    )


def forecast_risks(request: Request) -> HttpResponse:
    """A part of the traffic pages: whom the latest forecast has put at risk."""
    forecast, at_risk = current_forecast(), needs_attention(request.publisher)["at_risk"]
    context = {
        "freshness": Freshness.of(request.publisher),
        "at_risk": at_risk.filter(risk__forecast_version=forecast.pk) if forecast else [],
    }
    return render(request, "contracts/parts/forecast_risks.html", context)
