"""What Ad Manager refuses, as far as its client and its documentation say."""

from itertools import pairwise
from typing import Any

from django.utils import timezone

from delivery.adservers.ad_manager.stand_in.network import Network

_REQUIRED = (
    *("order", "display_name", "start_time", "creative_rotation_type", "line_item_type"),
    *("cost_type", "creative_placeholders"),
)


class Refused(Exception):
    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status


def check_order(network: Network, order: Any) -> None:
    _need(order.display_name and order.trafficker, "An order needs a name and a trafficker.")
    _need(order.advertiser in network.stored["companies"], "There is no such advertiser.")


def check_line(network: Network, line: Any, before: Any = None) -> None:
    for field in _REQUIRED:
        _need(getattr(line, field), f"{field} is required.")
    _need("rate" in line, "rate is required.")
    _need(line.order in network.stored["orders"], "There is no such order.")
    if before is None or before.start_time != line.start_time:
        _need(line.start_time > timezone.now(), "The start must be in the future.")
    if not line.end_time_unlimited:
        _need(line.target_end_time > line.start_time, "The end must be after the start.")
    units = line.targeting.inventory_targeting.targeted_ad_units
    _need(
        units and all(u.ad_unit in network.stored["adUnits"] for u in units), "It needs an ad unit."
    )
    if line.line_item_type.name != "SPONSORSHIP":
        _need(line.cost_type.name not in ("CPD", "CPF"), "That cost type is for sponsorships.")
    has_curve = line.delivery_forecast_source.name == "CUSTOM_PACING_CURVE"
    _need(has_curve == ("custom_pacing_curve" in line), "A curve and its source go together.")
    if has_curve:
        _check_curve(network, line)


def _check_curve(network: Network, line: Any) -> None:
    _need(network.takes_curves, "Custom pacing curves are not enabled for this network.")
    steps = line.custom_pacing_curve.custom_pacing_goals
    for step in steps:
        if step.use_line_item_start_time:
            step.start_time = line.start_time
            del step.use_line_item_start_time
    _need(steps and steps[0].start_time == line.start_time, "The curve must start with the line.")
    times = [*(step.start_time for step in steps), line.target_end_time]
    _need(all(a < b for a, b in pairwise(times)), "The steps must be in order, within the flight.")
    _need(all(step.amount >= 0 for step in steps), "A step can't be negative.")
    _need(sum(step.amount for step in steps) == line.goal.units, "The steps must sum to the goal.")
    _need(steps[-1].amount, "The last step can't be 0.")


def _need(condition: object, message: str) -> None:
    if not condition:
        raise Refused(message)
