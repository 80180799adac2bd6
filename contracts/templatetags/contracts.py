from datetime import date
from decimal import Decimal
from typing import Any

from django import template

from contracts.models import Change, Contract
from contracts.quoting import stored, verdicts
from gdplanner import wording
from gdplanner.publisher.models import Publisher
from gdplanner.web.tags import audience

register = template.Library()
register.filter("cost_in_words", verdicts.cost)
register.filter("tone", verdicts.tone)

_COLORS = {
    "candidate": "azure",
    "reserved": "purple",
    "booked": "blue",
    "running": "green",
    "rejected": "red",
    "expired": "orange",
}


@register.inclusion_tag("contracts/parts/status.html")
def status_badge(contract: Contract, publisher: Publisher) -> dict[str, str]:
    phase = contract.phase(publisher.today)
    return {"phase": phase, "color": _COLORS.get(phase, "secondary")}


@register.filter
def quote_is_current(contract: Contract, publisher: Publisher) -> bool:
    return stored.is_current(contract, publisher)


@register.filter
def in_the_way(quote: dict[str, Any]) -> str:
    names = [contender["name"] for contender in quote["contending"][:3]]
    more = quote["contending_count"] - len(names)
    return ", ".join(names) + f" and {more:,} more" * bool(more)


@register.filter
def below_floor(contract: Contract, quote: dict[str, Any]) -> bool:
    return contract.cpm < Decimal(quote["floor_cpm"])


@register.filter
def differences(change: Change) -> list[tuple[str, str, str]]:
    """Each field that changed, with its value before and after. The action tells the status."""
    return [
        (name.replace("_", " "), _shown(name, was), _shown(name, change.after.get(name)))
        for name, was in (change.before or {}).items()
        if was != change.after.get(name) and name not in ("status", "expires_at")
    ]


def _shown(name: str, value: Any) -> str:
    if name == "targeting":
        return audience(value, 100)
    if name in ("start", "end"):
        return wording.day(date.fromisoformat(value))
    if name == "cpm":
        return wording.price(Decimal(value))
    return f"{value:,}" if name == "goal" else value or "none"
