"""A line of ours as a line item."""

from collections.abc import Collection
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django.utils import timezone
from google.ads import admanager_v1 as gam

from delivery.adservers.ad_manager import targeting
from delivery.adservers.ad_manager.catalog import Catalog
from delivery.adservers.ad_manager.reading import PERIODS, PRICINGS
from delivery.adservers.seam import Steps
from gdplanner.engine.terms import Kind, Pacing
from gdplanner.errors import InputError
from gdplanner.terms.declared import Values, terms_of
from gdplanner.terms.money import Pricing, effective_cpm

CURVE_PATHS = ["delivery_forecast_source", "custom_pacing_curve"]

_LEAD = timedelta(minutes=15)  # a start must still be in the future when it arrives
_USUAL_SIZE = (300, 250, "PIXEL")
_AMOUNT, _PRICE = ("line_item_type", "goal"), ("cost_type", "rate")
_PATHS = {
    "name": ("display_name",),
    "kind": (*_AMOUNT, *_PRICE),
    "goal": ("goal",),
    "share": ("goal",),
    "start": ("start_time",),
    "end": ("target_end_time",),
    "pacing": ("delivery_rate_type",),
    "pricing": _PRICE,
    "cpm": _PRICE,
    "rate": _PRICE,
    "targeting": targeting.PATHS,
    "frequency_cap": ("frequency_caps",),
    "weekdays": (),
}


def item_of(values: Values, terms: Collection[str], catalog: Catalog) -> tuple[Any, list[str]]:
    """The line item, and the paths in it that stand for these terms."""
    if "weekdays" in terms and not values["weekdays"].is_all:
        raise InputError("Days of the week can't be set through Ad Manager's API.")
    is_sponsorship = values["kind"] == Kind.SPONSORSHIP
    item = gam.LineItem(
        display_name=values["name"],
        line_item_type="SPONSORSHIP" if is_sponsorship else "STANDARD",
        goal={
            "goal_type": "DAILY" if is_sponsorship else "LIFETIME",
            "unit_type": "IMPRESSIONS",
            "units": values["share"] if is_sponsorship else values["goal"],
        },
        target_end_time=datetime.combine(values["end"], time(23, 59), catalog.zone),
        delivery_rate_type="AS_FAST_AS_POSSIBLE" if values["pacing"] == Pacing.ASAP else "EVENLY",
        **_price(values, catalog.network.currency_code),
    )
    if cap := values["frequency_cap"]:
        unit = next(unit for unit, period in PERIODS.items() if period == cap.period)
        item.frequency_caps = [
            {"max_impressions": cap.count, "time_amount": cap.length, "time_unit": unit}
        ]
    if "start" in terms:
        item.start_time = _start(values["start"], catalog.zone)
    if "targeting" in terms:
        item.targeting = targeting.write(values["targeting"], catalog)
    paths = {path for term in terms for path in _PATHS[term]}
    if (
        not is_sponsorship
        and values["pricing"] != Pricing.CPM
        and {"goal", "start", "end"} & {*terms}
    ):
        paths.update(_PRICE)  # the CPM that stands for its fee follows from them
    return item, sorted(paths)


def as_draft(item: Any, order: str, reference: str, catalog: Catalog) -> Any:
    """With what only a new line item needs. Ad operations check the sizes, and add creatives."""
    units = [unit.ad_unit for unit in item.targeting.inventory_targeting.targeted_ad_units]
    item.creative_placeholders = [
        {"size": {"width": width, "height": height, "size_type": kind}}
        for width, height, kind in catalog.sizes(units) or [_USUAL_SIZE]
    ]
    item.order, item.external_line_item_id = order, reference
    item.creative_rotation_type = "OPTIMIZED"
    return item


def with_curve(name: str, steps: Steps, zone: ZoneInfo) -> Any:
    goals = [{"use_line_item_start_time": True, "amount": steps[0][1]}] + [
        {"start_time": datetime.combine(day, time(), zone), "amount": amount}
        for day, amount in steps[1:]
    ]
    return gam.LineItem(
        name=name,
        delivery_forecast_source="CUSTOM_PACING_CURVE",
        custom_pacing_curve={"custom_pacing_goal_unit": "ABSOLUTE", "custom_pacing_goals": goals},
    )


def _start(day: date, zone: ZoneInfo) -> datetime:
    start = max(datetime.combine(day, time(), zone), timezone.now() + _LEAD)
    if start.astimezone(zone).date() != day:
        raise InputError("Its start has passed, and Ad Manager takes only a start in the future.")
    return start


def _price(values: Values, currency: str) -> dict[str, Any]:
    """There, only a sponsorship can be priced by the day or flat. Others get the effective CPM."""
    pricing, amount = values["pricing"], values["cpm"] if values["rate"] is None else values["rate"]
    if pricing != Pricing.CPM and values["kind"] != Kind.SPONSORSHIP:
        days = terms_of(values).serving_days if pricing == Pricing.CPD else 1
        pricing, amount = Pricing.CPM, effective_cpm(amount * days, values["goal"])
    units, fraction = divmod(Decimal(amount), 1)
    return {
        "cost_type": next(cost for cost, ours in PRICINGS.items() if ours == pricing),
        "rate": {"currency_code": currency, "units": int(units), "nanos": int(fraction.scaleb(9))},
    }
