"""The charts of the dashboard."""

import numpy as np

from contracts.capacity.figures import Capacity, Weekly
from gdplanner.web import charts
from gdplanner.web.charts import Chart, bars, chart, label, line, whole


def traffic_needed(capacity: Capacity) -> Chart:
    daily, days = capacity.daily, [day.isoformat() for day in capacity.dates]
    needed = np.minimum(daily.z_flow, daily.forecast)
    return chart(
        [
            bars("Traffic needed", days, whole(needed), charts.BLUE),
            bars("Traffic shortfall", days, whole(daily.shortfall), charts.RED),
            bars("Traffic surplus", days, whole(daily.surplus), charts.PALE),
            line("Forecast", days, whole(daily.forecast), charts.INK, width=1.2),
        ],
        unit="Impressions a day",
        barmode="stack",
        bargap=0 if len(days) > 100 else 0.15,
        height=340,
    )


def sell_through(weekly: Weekly) -> Chart:
    shares = np.divide(
        weekly.planned,
        weekly.supply,
        out=np.full_like(weekly.supply, np.nan),
        where=weekly.supply > 0,
    )
    heat_map = {
        "type": "heatmap",
        "name": "Sell-through",
        "x": [start.isoformat() for start in weekly.starts],
        "y": list(map(label, weekly.values)),
        "z": [[None if np.isnan(x) else round(float(x), 4) for x in row] for row in shares.T],
        "customdata": [whole(row) for row in weekly.supply.T],
        "hovertemplate": "%{y}, week of %{x|%e %b %Y}<br>%{z:.0%} sold of %{customdata:,}"
        "<extra></extra>",
        "hoverongaps": False,
        "zmin": 0,
        "zmax": charts.SELL_THROUGH_MAX,
        "xgap": 1,
        "ygap": 1,
    }
    return chart(
        [heat_map | charts.SELL_THROUGH_SCALE],
        hovermode="closest",
        height=max(200, 70 + 26 * len(weekly.values)),
        yaxis={"type": "category", "autorange": "reversed", "showgrid": False, "title": None},
    )
