"""One box that finds orders, lines and advertisers."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from contracts.book.lookup import with_lines, with_names
from contracts.catalog.advertisers import with_counts
from contracts.models import Order
from contracts.views.filters import ContractFilter, OrderFilter
from gdplanner.search import matching
from gdplanner.web.requests import Request

LISTED = 10


def search(request: Request) -> HttpResponse:
    text = " ".join(request.GET.get("q", "").replace("\0", " ").split())[:500]
    if order := Order.objects.filter(code=text.upper()).first():
        return redirect(order)
    kinds = {
        "orders": matching(with_lines(), text, OrderFilter.searched).order_by("-pk"),
        "lines": matching(with_names(), text, ContractFilter.searched).order_by("-pk"),
        "advertisers": matching(with_counts(), text, ["name"]),
    }
    found = {name: list(rows[: LISTED + 1]) if text else [] for name, rows in kinds.items()}
    context = {name: rows[:LISTED] for name, rows in found.items()}
    more = {name: len(rows) > LISTED for name, rows in found.items()}
    return render(request, "contracts/search.html", context | {"text": text, "more": more})
