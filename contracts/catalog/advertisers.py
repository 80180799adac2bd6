"""Listing advertisers."""

from django.db.models import Count, Q, QuerySet

from contracts.models import Advertiser, Contract


def with_counts() -> QuerySet[Advertiser]:
    counts = {
        status.value: Count("contracts", filter=Q(contracts__status=status))
        for status in (Contract.Status.CANDIDATE, Contract.Status.RESERVED, Contract.Status.BOOKED)
    }
    return Advertiser.objects.annotate(**counts).order_by("key")
