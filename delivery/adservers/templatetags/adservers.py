"""Panels that the pages of the contracts app ask for by name."""

from typing import Any

from django import template

from contracts.models import Contract
from delivery.adservers import health
from delivery.adservers.connectors import connector
from delivery.adservers.models import Connection
from delivery.adservers.standing import Step, standing_of

register = template.Library()


@register.inclusion_tag("adservers/parts/warning.html", takes_context=True)
def ad_server_warning(context: template.Context) -> dict[str, Any]:
    return {"warning": health.warning(), "can": context["can"]}


@register.inclusion_tag("adservers/parts/line.html", takes_context=True)
def ad_server_panel(context: template.Context, contract: Contract) -> dict[str, Any]:
    if not connector().is_set_up() or not (standing := standing_of(contract)):
        return {}
    if standing.step in (Step.UNSENT, Step.STUCK) and contract.end < context["publisher"].today:
        return {}
    return {
        "standing": standing,
        "server": connector().NAME,
        "waits": standing.step in (Step.UNSENT, Step.AHEAD),
        "writes": Connection.load().writes,
        "can": context["can"],
    }
