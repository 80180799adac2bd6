"""Every term of a contract, once.

The form, the API, files, the change log, counter-offers and the export all follow this list.
CONTRIBUTING.md has the checklist for adding to it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any

from gdplanner.engine.targeting import Targeting
from gdplanner.engine.terms import Kind, Pacing, Terms
from gdplanner.engine.weekdays import Weekdays
from gdplanner.terms.money import Pricing
from gdplanner.terms.types import (
    Audience,
    Cap,
    Choice,
    Count,
    Day,
    Days,
    Money,
    Rate,
    Share,
    TermType,
    Text,
)

Values = Mapping[str, Any]  # by a term's name

REQUIRED: Any = object()
NO_GOAL = "A standard line needs a goal."


@dataclass(frozen=True)
class Term:
    name: str
    label: str
    type: TermType[Any]
    default: Any = REQUIRED  # also its value in whatever was stored before the term existed
    help: str = ""
    headers: str = ""  # what sheets also call it, the best first

    @property
    def is_required(self) -> bool:
        return self.default is REQUIRED

    @property
    def header(self) -> str:
        return self.name.replace("_", " ")


PACING = Choice(
    "a pacing",
    {Pacing.EVEN: "Even", Pacing.ASAP: "As soon as possible"},
    {Pacing.EVEN: "evenly, daily, smooth, gleichmassig", Pacing.ASAP: "as fast as possible"},
)

KIND = Choice(
    "a kind of line",
    {Kind.STANDARD: "Standard", Kind.SPONSORSHIP: "Sponsorship"},
    {Kind.SPONSORSHIP: "takeover, share of voice, sov, sponsoring"},
)

PRICING = Choice(
    "a way to price",
    {Pricing.CPM: "CPM", Pricing.CPD: "By the day", Pricing.FLAT: "Flat fee"},
    {Pricing.CPD: "per day, day rate, cost per day", Pricing.FLAT: "flat rate, fixed fee"},
)

_TERMS = (
    Term(
        "name",
        "Name",
        Text(),
        headers="contract name, contract, line item name, line item, line name, campaign name, "
        "campaign, deal name, deal, opportunity name, opportunity, order name, order, title, "
        "kampagne",
    ),
    Term(
        "advertiser",
        "Advertiser",
        Text(),
        help="By name. A new name adds an advertiser.",
        headers="advertiser name, client, client name, customer, customer name, account name, "
        "account, company, company name, brand, kunde, werbekunde",
    ),
    Term(
        "goal",
        "Goal",
        Count(),
        default=0,  # a sponsorship has none
        help="Impressions, such as 1,200,000 or 1.2M.",
        headers="impression goal, impressions goal, imp goal, imps goal, goal impressions, "
        "goal quantity, booked impressions, contracted impressions, impressions booked, "
        "contracted quantity, impressions, total impressions, imps, quantity, qty, units, volume, "
        "ziel, impressionen",
    ),
    Term(
        "start",
        "Start",
        Day(),
        headers="start date, flight start, flight start date, line item start date, start time, "
        "start date time, starts, from, begin, startdatum, beginn, von",
    ),
    Term(
        "end",
        "End",
        Day(),
        help="Both days are included.",
        headers="end date, flight end, flight end date, line item end date, end time, "
        "end date time, ends, to, until, enddatum, ende, bis",
    ),
    Term(
        "pacing",
        "Pacing",
        PACING,
        default=Pacing.EVEN,
        headers="pacing type, pace, delivery pacing, delivery rate type, delivery",
    ),
    Term(
        "cpm",
        "CPM",
        Money(),
        default=Decimal(0),
        help="The price of 1,000 impressions.",
        headers="net cpm, cpm rate, cpm usd, cpm eur, gross cpm, rate, unit price, price, tkp",
    ),
    Term(
        "targeting",
        "Targeting",
        Audience(),
        default=Targeting(),
        help="Leave it all empty for run of site. A visitor must pass every row.",
        headers="targetting, targeting rules, audience, target, zielgruppe",
    ),
    Term(
        "kind",
        "Kind",
        KIND,
        default=Kind.STANDARD,
        help="A sponsorship takes a share of its audience, before any standard line.",
    ),
    Term(
        "share",
        "Share of voice",
        Share(),
        default=None,
        help="Of a sponsorship, in whole percent.",
        headers="share of voice, sov, share percent, sov percent",
    ),
    Term(
        "weekdays",
        "Days of the week",
        Days(),
        default=Weekdays(),
        help="It is served on these alone. With none, on all.",
        headers="days of the week, days of week, day of week, wochentage",
    ),
    Term(
        "frequency_cap",
        "Frequency cap",
        Cap(),
        default=None,
        help="The most ads for one visitor, such as 3/day or 2/week.",
        headers="freq cap, frequency capping, frequency caps, fcap",
    ),
    Term("pricing", "Pricing", PRICING, default=Pricing.CPM),
    Term(
        "rate",
        "Rate",
        Rate(),
        default=None,
        help="For each serving day, or for the whole flight.",
    ),
    Term(
        "external_id",
        "External id",
        Text(),
        default="",
        help="Its id in your CRM, if it has one.",
        headers="crm id, opportunity id, deal id, line item id, contract id, id, reference",
    ),
)

TERMS = {term.name: term for term in _TERMS}
# Those that the solver reads.
PLANNED = {name: term for name, term in TERMS.items() if name in {f.name for f in fields(Terms)}}
# Those that a buyer has agreed to, once a line is booked.
SIGNED = (*PLANNED, "cpm", "pricing", "rate")
DEFAULTS = {name: term.default for name, term in TERMS.items() if not term.is_required}


def terms_of(values: Values) -> Terms:
    stated = DEFAULTS | {**values}
    return Terms(**{name: stated[name] for name in PLANNED})


def values_of(terms: Terms) -> dict[str, Any]:
    return {name: getattr(terms, name) for name in PLANNED}


def logged(values: Values) -> dict[str, Any]:
    return {name: TERMS[name].type.logged(value) for name, value in values.items()}


def conflicts(values: Values) -> dict[str, str]:
    """By term: why values that are each sound don't go together."""
    return _of_delivery(terms_of(values)) | _of_price(DEFAULTS | {**values})


def _of_price(values: Values) -> dict[str, str]:
    if values["pricing"] == Pricing.CPM and values["rate"] is not None:
        return {"rate": "Only a line that is priced by the day or flat has a rate. Give a CPM."}
    if values["pricing"] != Pricing.CPM and values["rate"] is None:
        return {"rate": "A line that is priced by the day or flat needs a rate."}
    return {}


def _of_delivery(terms: Terms) -> dict[str, str]:
    if terms.end < terms.start:
        return {"end": "The end is before the start."}
    if not terms.goal and not terms.is_sponsorship and terms.share is None:
        return {"goal": NO_GOAL} | terms.problems()
    return terms.problems()
