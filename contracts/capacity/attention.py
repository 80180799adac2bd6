"""What someone should look at today."""

from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from contracts.book.lookup import with_names
from contracts.models import Contract
from gdplanner.publisher.models import Publisher

HOLD_NOTICE = timedelta(days=3)
START_NOTICE = timedelta(days=7)


def needs_attention(publisher: Publisher) -> dict[str, QuerySet[Contract]]:
    contracts, status = with_names().filter(end__gte=publisher.today), Contract.Status
    holds = contracts.filter(status=status.RESERVED, expires_at__lte=timezone.now() + HOLD_NOTICE)
    at_risk = contracts.filter(status__in=Contract.HOLDING, risk__isnull=False)
    starting = contracts.filter(status=status.CANDIDATE, start__lte=publisher.today + START_NOTICE)
    return {
        "holds": holds.order_by("expires_at"),
        "at_risk": at_risk.select_related("risk").order_by("-risk__short"),
        "starting": starting.order_by("start"),
    }
