"""The menu. It reaches the apps by their URL names alone."""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse

from gdplanner.accounts.roles import Role


@dataclass(frozen=True)
class Section:
    label: str
    tabs: dict[str, str]  # URL name -> label
    right: str | None = None


SECTIONS = (
    Section(
        "Dashboard",
        {
            "contracts:dashboard": "Today",
            "revenue:my_deals": "My deals",
            "contracts:attention": "Needs attention",
            "revenue:months": "Revenue",
        },
    ),
    Section(
        "Decisions",
        {
            "contracts:approvals": "Approvals",
            "contracts:candidates": "Candidates",
            "contracts:best_set": "Best set",
        },
    ),
    Section(
        "Orders",
        {
            "contracts:orders": "Orders",
            "contracts:list": "All contracts",
            "contracts:calendar": "Calendar",
            "contracts:products": "Products",
            "contracts:advertisers": "Advertisers",
            "forecasting:audiences": "Audiences",
            "contracts:log": "Change log",
            "contracts:import": "Import",
        },
    ),
    Section(
        "Availability",
        {
            "contracts:availability": "By week",
            "contracts:sponsorships": "Sponsorships",
            "contracts:competition": "Who competes",
        },
    ),
    Section(
        "Delivery",
        {
            "delivery:latest": "Simulation",
            "delivery:pacing": "Pacing",
            "delivery:curves": "Lines to steer",
            "delivery:export": "Export the plan",
        },
    ),
    Section(
        "Traffic",
        {
            "forecasting:forecast": "Forecast",
            "forecasting:track_record": "Track record",
            "forecasting:imports": "Imports",
            "forecasting:visitors": "Visitor frequencies",
        },
    ),
    Section(
        "Settings",
        {
            "publisher:settings": "Publisher",
            "contracts:letterhead": "Letterhead",
            "accounts:users": "Users",
            "accounts:tokens": "API tokens",
            "adservers:overview": "Ad server",
            "webhooks:list": "Webhooks",
            "notifications:mail": "Mail",
        },
        right="administer",
    ),
)
_FOR_SELLERS = {"contracts:import", "revenue:my_deals"}


def home(role: str) -> str:
    return reverse("revenue:my_deals" if role == Role.SALES else "contracts:dashboard")


def landing(role: str, asked: str | None) -> str:
    """After signing in. Whoever opened the bare address asked for no page in particular."""
    return asked if asked and asked != "/" else home(role)


def menu(path: str, can: dict[str, bool]) -> list[dict[str, Any]]:
    """A page belongs to the tab whose address is the longest start of its own."""
    urls = {name: reverse(name) for section in SECTIONS for name in section.tabs}
    starts = [url for url in urls.values() if path == url or (path.startswith(url) and url != "/")]
    here = max(starts, key=len, default=None)
    shown = []
    for section in SECTIONS:
        if section.right is None or can.get(section.right):
            tabs = [
                {"label": label, "url": urls[name], "active": urls[name] == here}
                for name, label in section.tabs.items()
                if name not in _FOR_SELLERS or can["sell"]
            ]
            active = any(tab["active"] for tab in tabs)
            shown.append(tabs[0] | {"label": section.label, "active": active, "tabs": tabs})
    return shown
