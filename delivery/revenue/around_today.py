"""The dashboard's revenue. Everyone opens that page, so it is worked out once for each change."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from django.db.models import Sum

from contracts.models import Contract, Order
from delivery.revenue import charts
from delivery.revenue.report import Amounts, Report
from delivery.revenue.spread import month_of
from gdplanner.publisher.models import Publisher
from gdplanner.web.charts import Chart


@dataclass(frozen=True)
class AroundToday:
    this_month: Amounts
    chart: Chart


def around_today(publisher: Publisher) -> AroundToday:
    state = (
        publisher.revision_key,  # which every import of actuals, and its undoing, changes
        Order.objects.aggregate(Sum("version")),  # which rises with a change to any line too
        Contract.objects.candidates().aggregate(Sum("goal")),  # a sponsorship's follows traffic
    )
    return _worked_out(publisher.today, publisher.currency, repr(state))


@lru_cache(maxsize=1)
def _worked_out(today: date, currency: str, state: str) -> AroundToday:
    report = Report.of(Contract.objects.all(), month_of(today, -1), month_of(today, 4))
    chart = charts.by_month(report, currency, height=260)
    return AroundToday(report.by_month[month_of(today)], chart)
