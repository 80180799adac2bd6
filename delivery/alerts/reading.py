"""The stored alerts, and what pages say of each."""

from datetime import date, timedelta

from django.db.models import QuerySet

from contracts.models import Contract
from contracts.quoting.verdicts import labelled
from delivery.models import Alert
from gdplanner.engine.chance.shares import in_words
from gdplanner.publisher.models import Publisher
from gdplanner.wording import percent


def open_alerts(today: date) -> QuerySet[Alert]:
    """The most revenue first."""
    alerts = Alert.objects.filter(contract__in=Contract.objects.in_book(today))
    alerts = alerts.select_related("contract__advertiser", "contract__curve")
    return alerts.defer("contract__curve__amounts").order_by("-revenue_at_risk", "contract")


def reasons(alert: Alert) -> str:
    found = []
    if alert.pace is not None:
        found.append(f"It is behind, at {percent(alert.pace)} of an even pace.")
    if alert.chance is not None:
        before = f", down from {in_words(alert.fell_from)}" if alert.fell_from else ""
        sentence = labelled(f"It has {in_words(alert.chance)} of full delivery", alert.assumed)
        found.append(f"{sentence}{before}.")
    return " ".join(found)


def tell_buyer_by(alert: Alert, publisher: Publisher) -> date:
    return max(publisher.today, alert.contract.end - timedelta(publisher.shortfall_notice_days))
