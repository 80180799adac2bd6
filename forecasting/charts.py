from datetime import date, timedelta

import numpy as np

from forecasting.models import TrafficImport
from forecasting.outlook import Outlook
from gdplanner.engine.forecast.track_record import Weeks
from gdplanner.web import charts
from gdplanner.web.charts import Chart, band, bars, chart, days_from, line, whole

_DAYS_BACK = 400


def by_day(outlook: Outlook) -> Chart:
    traces = []
    if outlook.history:
        last = max(outlook.history)
        first = max(min(outlook.history), last - timedelta(_DAYS_BACK))
        days = [first + timedelta(index) for index in range((last - first).days + 1)]
        counts = [round(outlook.history[day]) if day in outlook.history else None for day in days]
        traces.append(line("History", days_from(first, len(days)), counts, charts.INK, width=1))
    ahead = days_from(outlook.supply.first_day, outlook.supply.days)
    traces.append(line("Forecast", ahead, whole(outlook.expected), charts.BLUE, width=1))
    return chart(traces, unit="Impressions a day", showlegend=True)


def by_week(outlook: Outlook, kept: float) -> Chart | None:
    weeks = outlook.supply.days // 7  # a last, shorter week would look like a fall
    if outlook.ranges is None or not weeks:
        return None
    starts, ranges = days_from(outlook.supply.first_day, weeks, step=7), outlook.ranges
    low, middle, high = (np.array(a[:weeks]) for a in (ranges.low, ranges.expected, ranges.high))
    traces = [
        *band("80% range", starts, whole(low), whole(high)),
        line("Forecast", starts, whole(middle), charts.BLUE),
        line("For sale, after the margin", starts, whole(middle * kept), charts.RED, dash="dot"),
    ]
    return chart(traces, unit="Impressions a week", height=280)


def against_actual(weeks: Weeks) -> Chart:
    starts = [date.fromordinal(day).isoformat() for day in weeks.first_day.tolist()]
    traces = [
        line("Forecast", starts, whole(weeks.expected), charts.BLUE),
        line("What came", starts, whole(weeks.actual), charts.INK),
    ]
    if len(starts) > 1 and not np.isnan(weeks.low).any():
        traces[:0] = band("80% range", starts, whole(weeks.low), whole(weeks.high))
    return chart(traces, unit="Impressions a week", height=280, yaxis={"rangemode": "normal"})


def file_by_day(file: TrafficImport) -> Chart | None:
    totals = dict(file.days.order_by("day").values_list("day", "total"))
    trace = bars("Impressions", list(map(str, totals)), whole(totals.values()), charts.BLUE)
    return chart([trace], unit="Impressions a day", height=220) if totals else None
