"""Narrowing a list of contracts, for pages and the API alike."""

import django_filters as filters
from django.db.models import Q, QuerySet

from contracts.models import Contract
from gdplanner.accounts.models import User
from gdplanner.engine.segments import fold
from gdplanner.publisher.models import Publisher
from gdplanner.search import matching
from gdplanner.terms.declared import KIND
from gdplanner.web.forms import DayField

Contracts = QuerySet[Contract]

_SEARCHED = ("name", "advertiser__name", "external_id", "targeting_text")
_PHASES = [("upcoming", "Booked, yet to start"), ("running", "Running"), ("finished", "Finished")]


class DayFilter(filters.Filter):  # type: ignore[misc]
    field_class = DayField


class ContractFilter(filters.FilterSet):  # type: ignore[misc]
    search = filters.CharFilter(label="Search", method="with_words")
    status = filters.ChoiceFilter(
        choices=[*Contract.Status.choices, *_PHASES], method="with_status", empty_label="Any"
    )
    advertiser = filters.CharFilter(label="Advertiser", method="of_advertiser")
    kind = filters.ChoiceFilter(choices=KIND.choices, empty_label="Any")
    advertiser = filters.CharFilter("advertiser__name", "iexact", label="Advertiser")
    owner = filters.ModelChoiceFilter(
        queryset=User.objects.all(), to_field_name="username", empty_label="Anyone"
    )
    mine = filters.BooleanFilter(label="Mine", method="owned")
    at_risk = filters.BooleanFilter("risk", "isnull", exclude=True, label="At risk")
    running_from = DayFilter("end", "gte", label="Running from")
    running_to = DayFilter("start", "lte", label="To")

    def with_words(self, contracts: Contracts, name: str, text: str) -> Contracts:
        return matching(contracts, text, _SEARCHED)

    def of_advertiser(self, contracts: Contracts, name: str, advertiser: str) -> Contracts:
        return contracts.filter(advertiser__key=fold(advertiser))

    def with_status(self, contracts: Contracts, name: str, status: str) -> Contracts:
        today = Publisher.load().today
        dates = {
            "upcoming": Q(start__gt=today),
            "running": Q(start__lte=today, end__gte=today),
            "finished": Q(end__lt=today),
        }
        if status in dates:
            return contracts.filter(dates[status], status=Contract.Status.BOOKED)
        return contracts.filter(status=status)

    def owned(self, contracts: Contracts, name: str, mine: bool) -> Contracts:
        return contracts.filter(owner=self.request.user) if mine else contracts
