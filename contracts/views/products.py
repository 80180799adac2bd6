"""Products and rate cards, and filling in a line from its product."""

from contextlib import suppress
from datetime import date
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from contracts.catalog.rates import ListPrice, list_price, terms_from
from contracts.models import Product, RateCard
from contracts.selling.products import (
    PRODUCT_FIELDS,
    delete_rate_card,
    save_product,
    save_rate_card,
)
from contracts.views.forms import ContractForm, retyped
from contracts.views.order_forms import LineForm
from contracts.views.product_forms import ProductForm, RateCardForm
from forecasting.supply import current_segments
from gdplanner.accounts.roles import Right
from gdplanner.web.forms import errors_into, posted
from gdplanner.web.requests import Request, needs


def price_list(day: date, **conditions: Any) -> list[ListPrice]:
    products = Product.objects.filter(**conditions).order_by("is_retired", "key")
    return [list_price(product, day) for product in products]


def listing(request: Request) -> HttpResponse:
    day = request.publisher.today
    with suppress(ValueError):
        day = date.fromisoformat(request.GET.get("on", ""))
    cards = RateCard.objects.annotate(size=Count("rates")).prefetch_related("premiums")
    context = {"day": day, "prices": price_list(day), "cards": cards.order_by("-start", "-pk")}
    return render(request, "contracts/products/list.html", context)


@needs(Right.PRICE)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    product = get_object_or_404(Product, pk=pk) if pk is not None else None
    initial = {name: getattr(product, name) for name in PRODUCT_FIELDS} if product else {}
    form = ProductForm(posted(request), initial=initial)
    if form.is_valid():
        with errors_into(form):
            save_product(actor=request.user, pk=pk, values=form.cleaned_data)
            messages.success(request, "Saved. Lines that are already entered keep their terms.")
            return redirect("contracts:products")
    return render(request, "contracts/products/form.html", {"form": form, "product": product})


@needs(Right.PRICE)
def rate_card(request: Request, pk: int | None = None) -> HttpResponse:
    new = RateCard(start=request.publisher.today)
    card = get_object_or_404(RateCard, pk=pk) if pk is not None else new
    if pk and "delete" in request.POST:
        delete_rate_card(actor=request.user, pk=pk)
        messages.success(request, f"“{card}” was deleted. Lines keep their prices.")
        return redirect("contracts:products")
    form = RateCardForm(posted(request), card, current_segments().attributes)
    if form.is_valid():
        try:
            save_rate_card(actor=request.user, pk=pk, values=form.values)
        except ValidationError as error:
            form.add_problems(error)
        else:
            messages.success(request, "Saved. Lines that are already entered keep their prices.")
            return redirect("contracts:products")
    return render(request, "contracts/products/rate_card.html", {"form": form, "card": card})


@require_POST
@needs(Right.SELL)
def with_product(request: Request) -> HttpResponse:
    """One line's terms as they were typed, with its product's over them."""
    prefix = request.GET.get("line") or None
    kind = LineForm if prefix else ContractForm
    typed = kind(request.POST, prefix=prefix)
    initial = retyped(typed)
    if not typed.has_error("product") and (product := typed.cleaned_data["product"]):
        initial |= terms_from(product) | {"product": product, "cpm": None, "rate": None}
    form = kind(initial=initial, prefix=prefix)
    return render(request, "contracts/parts/terms.html", {"form": form})
