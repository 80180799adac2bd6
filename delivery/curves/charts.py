from collections.abc import Sequence

from delivery.models import Actual, Curve
from gdplanner.web import charts
from gdplanner.web.charts import Chart, bars, chart, days_from, line


def by_day(curve: Curve, actuals: Sequence[Actual]) -> Chart:
    days = days_from(curve.first_day, len(curve.amounts))
    traces = [line("Curve", days, curve.amounts, charts.BLUE, shape="hvh")]
    if actuals:
        days = [actual.day.isoformat() for actual in actuals]
        traces.append(bars("Actual", days, [a.impressions for a in actuals], charts.GREY))
    return chart(traces, unit="Impressions a day", height=260)
