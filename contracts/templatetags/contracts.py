from decimal import Decimal
from typing import Any

from django import template

from contracts.catalog.rates import ListPrice
from contracts.models import Change, Contract, Order
from contracts.models.records import Quote
from contracts.quoting import stored, verdicts
from contracts.quoting.orders import OrderQuote
from forecasting.supply import current_forecast
from gdplanner import wording
from gdplanner.engine.chance.shares import SAFE, in_words
from gdplanner.engine.terms import Terms
from gdplanner.publisher.models import Publisher
from gdplanner.tables.contracts.answers import without_flags
from gdplanner.terms.declared import TERMS
from gdplanner.terms.money import Pricing

register = template.Library()
register.filter("without_flags", without_flags)
register.filter("cost_in_words", verdicts.cost)
register.filter("scarcity_in_words", verdicts.scarcity)
register.filter("share_taken", verdicts.share_taken)
register.filter("promise", verdicts.promise)
register.filter("chance_in_words", in_words)
register.filter("tone", verdicts.tone)

_ON_THE_PAGE: tuple[str, ...] = (
    "name",
    "advertiser",
    "goal",
    "start",
    "end",
    "pacing",
    "cpm",
    "targeting",
)
_ON_THE_PAGE += ("kind", "share", "pricing", "rate")
_COLORS = {
    "candidate": "azure",
    "reserved": "purple",
    "booked": "blue",
    "running": "green",
    "paused": "yellow",
    "rejected": "red",
    "expired": "orange",
}


@register.inclusion_tag("contracts/parts/status.html")
def status_badge(deal: Contract | Order, publisher: Publisher) -> dict[str, str]:
    phase = deal.phase(publisher.today) if isinstance(deal, Contract) else deal.status
    label = "held" if phase == Contract.Status.RESERVED else phase
    return {"phase": label, "color": _COLORS.get(phase, "secondary")}


@register.filter
def quote_is_current(contract: Contract, publisher: Publisher) -> bool:
    return stored.is_current(contract, publisher)


@register.filter
def why_too_large(contract: Contract, publisher: Publisher) -> str:
    return stored.why_too_large(contract, publisher)


@register.simple_tag(takes_context=True)
def risk_in_words(context: template.Context, contract: Contract) -> str:
    """Days that the forecast doesn't reach offer nothing, but that isn't overselling."""
    known = vars(context["publisher"])  # asked once for a whole page
    if "forecast" not in known:
        known["forecast"] = current_forecast()
    if known["forecast"] is None or contract.end > known["forecast"].last_day:
        return "Past the forecast"
    return f"{wording.compact(contract.risk.short)} short"


@register.filter
def is_doubtful(chance: float | None) -> bool:
    return chance is not None and chance < SAFE


@register.filter
def promise_in_the_book(contract: Contract, quote: Quote) -> verdicts.Promise:
    """Its own chance, with losses shared. Its quote's would put every other contract first."""
    if contract.chance is None:
        return verdicts.Promise(quote["verdict"])
    sentence = f"It has {in_words(contract.chance)} of full delivery"
    aside = f"{verdicts.labelled(sentence, contract.stored_chance.assumed)}."
    return verdicts.Promise(quote["verdict"], aside, quote["fits"] and contract.chance < SAFE)


@register.filter
def priced(line: Contract) -> str:
    """Such as “CPM 4.50” or “900.00 a day”."""
    if line.rate is None:
        return f"CPM {wording.price(line.cpm)}"
    return f"{wording.price(line.rate)} {'a day' if line.pricing == Pricing.CPD else 'flat'}"


@register.filter
def against(line: Contract, listed: ListPrice) -> str:
    """Such as “list 12.00 CPM, with 20% for country”."""
    is_list = (line.pricing, line.price) == (listed.product.pricing, listed.price)
    said = "list price" if is_list else f"list {wording.price(listed.price)} {listed.unit}"
    return said + f", with {' and '.join(map(str, listed.premiums))}" * bool(listed.premiums)


@register.filter
def narrowed(terms: Terms) -> str:
    """The audience, with the weekdays and the cap if there are any."""
    parts = [wording.audience(terms.targeting, 4)]
    if not terms.weekdays.is_all:
        parts.append(wording.weekdays(terms.weekdays))
    if terms.frequency_cap:
        parts.append(f"capped at {terms.frequency_cap.to_text()}")
    return " · ".join(parts)


@register.filter
def in_the_way(quote: Quote) -> str:
    names = [contender["name"] for contender in quote["contending"][:3]]
    more = quote["contending_count"] - len(names)
    return ", ".join(names) + f" and {more:,} more" * bool(more)


@register.filter
def below_floor(contract: Contract, quote: Quote) -> bool:
    return not contract.make_good_for_id and contract.cpm < Decimal(quote["floor_cpm"])


@register.filter
def differences(change: Change) -> list[tuple[str, str, str]]:
    """Each field that changed, with its value before and after. The action tells the status."""
    return [
        (_label(name), _shown(name, was), _shown(name, change.after.get(name)))
        for name, was in (change.before or {}).items()
        if was != change.after.get(name) and name not in ("status", "expires_at", "pause")
    ]


def _label(name: str) -> str:
    return TERMS[name].label if name in TERMS else name.capitalize()


def _shown(name: str, logged: Any) -> str:
    if name not in TERMS:
        return str(logged or "none")
    kind = TERMS[name].type
    return kind.shown(kind.from_json(logged)) or "none"


@register.filter
def stated_terms(contract: Contract) -> list[tuple[str, str]]:
    """The label and value of each term that a contract's page has no line of its own for."""
    return [
        (TERMS[name].label, TERMS[name].type.shown(value))
        for name, value in contract.values.items()
        if name not in _ON_THE_PAGE and value != TERMS[name].default
    ]


@register.filter
def warnings_once(quote: OrderQuote | None) -> list[tuple[str, str]]:
    """Each warning after the lines that it is about, since lines often share their dates."""
    lines = quote.lines if quote else []
    about: dict[str, list[str]] = {}
    for each in lines:
        for warning in dict.fromkeys(each.warnings):
            about.setdefault(warning, []).append(str(each.line))
    return [
        ("Every line" if len(names) == len(lines) > 1 else ", ".join(names), warning)
        for warning, names in about.items()
    ]
