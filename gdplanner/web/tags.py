"""Template filters, available in every template."""

import math
from decimal import Decimal

from django import template
from django.utils.html import format_html

from gdplanner import wording
from gdplanner.engine.targeting import Targeting

register = template.Library()
register.filter("period", wording.period)
register.filter("counted", wording.counted)


@register.filter
def short(number: float | Decimal | str, rounding: str = "") -> str:
    """1.23M, with the exact figure at hand. `short:"down"` never overstates."""
    number, down = float(number), rounding == "down"
    whole = math.floor(number) if down else round(number)
    return format_html(
        '<span class="rounded-figure" title="{}">{}</span>',
        f"{whole:,}",
        wording.compact(number, down=down),
    )


@register.filter
def exact(number: float) -> str:
    return f"{round(number):,}"


@register.filter
def percent(share: float, decimals: int = 0) -> str:
    return wording.percent(share, decimals)


@register.filter
def price(amount: Decimal | str) -> str:
    return wording.price(Decimal(amount))


@register.filter
def audience(text: str, most: int = 4) -> str:
    return wording.audience(Targeting.from_text(text), most)
