"""What the API gives. docs/model.md defines the figures."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.fields import BooleanField, CharField, DateField, FloatField, IntegerField

from contracts.api.term_fields import Field, MoneyField, answer_fields
from contracts.models import Advertiser, BestSetSearch, Change, Contract, StoredQuote
from contracts.quoting.stored import is_current, latest_quote
from forecasting.targeting_field import TargetingField
from gdplanner.api.examples import example
from gdplanner.jobs.queue import latest_job
from gdplanner.terms.declared import PLANNED, TERMS


class Answer(serializers.Serializer[Any]):
    pass


class Named(Answer):
    id = IntegerField()
    name = CharField()
    advertiser = CharField()


class ContenderSerializer(Named):
    impressions = FloatField()


_QUOTE = {
    "verdict": "15K short: limited by one other contract",
    "fits": False,
    "estimate": False,
    "goal": 20_000,
    "available_share": None,
    "goal_left": 20_000,
    "matched": 20_000.0,
    "available": 5000,
    "available_asap": 5000,
    "chance": 0.0,
    "available_safe": 212,
    "available_safe_share": None,
    "chance_assumed": True,
    "chance_in_words": "Up to 212 would be safe (assumed)",
    "z_flow_before": 30_000.0,
    "z_flow_after": 70_000.0,
    "marginal_cost": 40_000.0,
    "scarcity": 1.25,
    "sell_through_before": 0.75,
    "sell_through_after": 1.75,
    "floor_cpm": "5.00",
    "contending": [{"id": 1, "name": "Deal", "advertiser": "Acme", "impressions": 15_000.0}],
    "contending_count": 1,
    "days_without_forecast": 0,
    "warnings": [],
}


@example("A deal that doesn't fit", _QUOTE, answer=True)
class QuoteSerializer(Answer):
    verdict = CharField(help_text="One plain sentence.")
    fits = BooleanField()
    estimate = BooleanField(help_text="True if frequency caps are planned on a guess.")
    goal = IntegerField(allow_null=True, help_text="Of a sponsorship, the expected count.")
    available_share = IntegerField(allow_null=True, help_text="Of a sponsorship, in percent.")
    goal_left = IntegerField(help_text="The goal, less what a running contract has delivered.")
    matched = FloatField()
    available = IntegerField()
    available_asap = IntegerField()
    chance = FloatField(
        allow_null=True,
        help_text="The share of traffic scenarios in which the goal fits. It and the next four "
        "are null until they have been worked out.",
    )
    available_safe = IntegerField(allow_null=True, help_text="What fits in 9 scenarios of 10.")
    available_safe_share = IntegerField(allow_null=True, help_text="Of a sponsorship, in percent.")
    chance_assumed = BooleanField(
        allow_null=True, help_text="True if no history has measured the forecast's error."
    )
    chance_in_words = CharField(allow_null=True, help_text="One sentence for sales.")
    z_flow_before = FloatField()
    z_flow_after = FloatField()
    marginal_cost = FloatField()
    scarcity = FloatField()
    sell_through_before = FloatField()
    sell_through_after = FloatField()
    floor_cpm = MoneyField()
    contending = ContenderSerializer(many=True, help_text="The largest 100.")
    contending_count = IntegerField()
    days_without_forecast = IntegerField(help_text="Days of the flight that offer nothing.")
    warnings = serializers.ListField(child=CharField())


class StoredQuoteSerializer(QuoteSerializer):
    current = BooleanField(help_text="False if the book or the contract has changed since.")
    computed_at = serializers.DateTimeField()


class ContractSerializer(Answer):
    id = IntegerField()
    owner = CharField(source="owner.username", allow_null=True)
    product = CharField(source="product.name", allow_null=True)
    status = serializers.ChoiceField(Contract.Status.choices)
    phase = serializers.SerializerMethodField(
        help_text="The status, or running, paused or finished."
    )
    flight_days = IntegerField()
    revenue = MoneyField()
    gross = MoneyField(help_text="Less its order's discount.")
    net = MoneyField(help_text="Less the agency's commission too.")
    order = IntegerField(source="order_id")
    make_good_for = IntegerField(source="make_good_for_id", allow_null=True)
    pause = CharField(allow_blank=True, help_text="While it is paused: kept or released.")
    amendment = serializers.SerializerMethodField(help_text="One that waits to change it.")
    expires_at = serializers.DateTimeField(allow_null=True)
    short = FloatField(source="risk.short", allow_null=True, help_text="If it is at risk.")
    chance = FloatField(allow_null=True, help_text="Of full delivery, if it is in the book.")
    quote = serializers.SerializerMethodField()
    version = IntegerField(help_text="Also the ETag.")
    created_at = serializers.DateTimeField()
    updated_at = serializers.DateTimeField()

    def get_fields(self) -> dict[str, Field]:
        others = super().get_fields()
        return {"id": others["id"]} | answer_fields(TERMS) | others

    def get_amendment(self, contract: Contract) -> int | None:
        pending = contract.order.pending_amendment
        return pending.pk if pending and str(contract.pk) in pending.requested["lines"] else None

    def get_phase(self, contract: Contract) -> str:
        return contract.phase(self.context["publisher"].today)

    @extend_schema_field(StoredQuoteSerializer(allow_null=True))
    def get_quote(self, contract: Contract) -> Any:
        stored: StoredQuote | None = latest_quote(contract)
        if stored is None:
            return None
        state = {"current": is_current(contract, self.context["publisher"])}
        return _STORED.to_representation(
            {**stored.figures, **state, "computed_at": stored.computed_at}
        )


_STORED = StoredQuoteSerializer()


class OfferSerializer(Answer):
    change = CharField(help_text="The term that it changes.")
    summary = CharField()
    revenue = MoneyField()

    def get_fields(self) -> dict[str, Field]:
        return super().get_fields() | answer_fields(PLANNED)


class PutAtRiskSerializer(Named):
    short_before = IntegerField()
    short_after = IntegerField()
    revenue_at_risk = MoneyField()


class JointQuoteSerializer(Answer):
    verdict = CharField()
    fits = BooleanField()
    short = FloatField(help_text="The rise in `undeliverable`.")
    goal = IntegerField()
    revenue = MoneyField()
    marginal_cost = FloatField()
    z_flow_after = FloatField()
    at_risk = PutAtRiskSerializer(many=True)


class ShortSerializer(Named):
    short = FloatField()


class OversoldSerializer(Answer):
    audience = TargetingField()
    sponsorships = BooleanField(help_text="True if it is shares that add up to more than 100%.")
    short = FloatField()
    start = DateField()
    end = DateField()
    contracts = ShortSerializer(many=True)


class DaySerializer(Answer):
    date = DateField()
    forecast = FloatField()
    planned = FloatField()
    sponsored = FloatField()
    z_flow = FloatField()
    peak_load = FloatField()
    traffic_shortfall = FloatField()
    traffic_surplus = FloatField()


class CapacitySerializer(Answer):
    current = BooleanField(help_text="False while a recomputation is due.")
    computed_at = serializers.DateTimeField(allow_null=True)
    start = DateField(allow_null=True)
    end = DateField(allow_null=True)
    forecast = FloatField()
    demand = FloatField()
    z_flow = FloatField()
    peak_load = FloatField()
    traffic_shortfall = FloatField()
    traffic_surplus = FloatField()
    undeliverable = FloatField()
    unplaceable = FloatField()
    unsold = FloatField()
    sponsored = FloatField()
    sponsored_oversold = FloatField(help_text="What sponsorships claim beyond 100%.")
    oversold = OversoldSerializer(many=True)
    unplaceable_contracts = ShortSerializer(many=True)
    warnings = serializers.ListField(child=CharField())


class AudienceWeekSerializer(Answer):
    value = CharField()
    week_start = DateField()
    forecast = FloatField()
    planned = FloatField()


class AdvertiserSerializer(serializers.ModelSerializer[Advertiser]):
    class Meta:
        model = Advertiser
        fields = ["id", "name", "updated_at"]


class ChangeSerializer(serializers.ModelSerializer[Change]):
    actor = CharField(source="actor.username", allow_null=True)
    before = serializers.DictField(allow_null=True)
    after = serializers.DictField()
    quote = QuoteSerializer(allow_null=True)

    class Meta:
        model = Change
        fields = ["id", "contract", "at", "actor", "action", "before", "after", "reason", "quote"]


class ChosenSerializer(Answer):
    id = IntegerField()
    version = IntegerField()


class BestSetSerializer(Answer):
    considered = IntegerField()
    chosen = ChosenSerializer(many=True)
    revenue = MoneyField()
    gain = MoneyField(help_text="Over the exchange.")
    gap = FloatField(help_text="Proven: 0 means that no set gains more.")


class BestSetSearchSerializer(serializers.ModelSerializer[BestSetSearch]):
    result = BestSetSerializer(allow_null=True)
    job = serializers.SerializerMethodField()

    class Meta:
        model = BestSetSearch
        fields = ["id", "created_at", "seconds", "job", "result"]

    def get_job(self, search: BestSetSearch) -> int | None:
        job = latest_job(search.subject)
        return job.pk if job else None
