"""The contract form, with its live check."""

from datetime import timedelta
from decimal import Decimal
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from contracts.book.change_log import state_of
from contracts.book.current import Book, current_book
from contracts.book.errors import EditConflict
from contracts.book.lookup import fresh, with_names
from contracts.catalog.rates import list_price_of, outside_problem
from contracts.models import Advertiser, Change, Contract, Order
from contracts.models.records import Quote
from contracts.quoting.approval import concerns, low_chance
from contracts.quoting.chances import with_chance
from contracts.quoting.joint import joint_quote
from contracts.quoting.offers import offers_for
from contracts.quoting.quotes import quote_terms
from contracts.quoting.verdicts import Promise, how_much_is_safe, labelled, promise
from contracts.selling.advertisers import save_advertiser
from contracts.selling.editing import FIELDS, amend, assign, create_contract, update_contract
from contracts.selling.errors import DoesNotFit
from contracts.selling.running import add_make_good, make_good_terms
from contracts.views.forms import AdvertiserForm, ContractForm, PricedForm, TermsForm, retyped
from contracts.views.outcomes import as_query, hold_after_saving, say_saved
from gdplanner import limits
from gdplanner.accounts.roles import Right, may
from gdplanner.terms.declared import PLANNED, values_of
from gdplanner.web.forms import errors_into, posted
from gdplanner.web.requests import Request, needs
from gdplanner.wording import compact

_FROM_LINKS = (*PLANNED, "advertiser")
_PRICE = ("pricing", "cpm", "rate", "product")


@needs(Right.SELL)
def create(request: Request, short: int | None = None) -> HttpResponse:
    """A link may fill in the terms, or name a contract to `copy`. `short` is one to make good."""
    start = request.publisher.today + timedelta(1)
    initial: dict[str, Any] = {"start": start, "end": start + timedelta(29)}
    if (copied := request.GET.get("copy", "")[:18]).isdecimal():
        original = get_object_or_404(with_names(), pk=copied)
        name = f"{original.name[: limits.NAME_LENGTH - 7]} (copy)"
        initial = _values(original) | {"name": name, "external_id": ""}
    if fell_short := short and get_object_or_404(with_names(), pk=short):
        initial = make_good_terms(current_book(), fell_short) | {"cpm": Decimal(0)}
    initial |= {name: request.GET[name] for name in _FROM_LINKS if name in request.GET}
    form = ContractForm(posted(request), initial=initial | {"owner": request.user})
    if "offer" in request.POST:
        form = ContractForm(initial=retyped(form, request.POST["offer"]))
    elif form.is_valid():
        with errors_into(form):
            if short:
                values = form.cleaned_data | {"advertiser": initial["advertiser"]}
                contract = add_make_good(actor=request.user, pk=short, values=values)
            else:
                contract = create_contract(actor=request.user, values=form.cleaned_data)
            if "hold" in request.POST:
                hold_after_saving(request, contract.order)
            else:
                say_saved(request, contract.order, None, is_new=True)
            return redirect(contract)
    return _render(request, form, fell_short=fell_short)


def make_good(request: Request, pk: int) -> HttpResponse:
    return create(request, short=pk)


@needs(Right.SELL)
def edit(request: Request, pk: int) -> HttpResponse:
    """A link may suggest other terms, as a remedy's does."""
    contract = get_object_or_404(with_names(), pk=pk)
    initial = _values(contract) | {
        name: request.GET[name] for name in PLANNED if name in request.GET
    }
    form = ContractForm(posted(request), initial=initial | {"version": contract.version})
    extra: dict[str, Any] = {}
    if "offer" in request.POST:
        form = ContractForm(initial=retyped(form, request.POST["offer"]))
    elif form.is_valid():
        values, pending = form.cleaned_data, contract.order.pending_amendment
        stated = {name: values[name] for name in ("version", "overbook_reason", "reason")}
        with errors_into(form):
            try:
                saved = update_contract(actor=request.user, pk=pk, values=values, **stated)
            except DoesNotFit:
                if may(request.user, Right.DECIDE):
                    changed, book = fresh(pk), current_book()
                    amend(changed, values, book)
                    extra["joint"] = joint_quote(book, [changed])
                raise
            except EditConflict:
                return _render_merged(request, fresh(pk), values)
            say_saved(request, saved.order, pending, is_new=False)
            return redirect(contract)
    return _render(request, form, contract=contract, **extra)


@require_POST
@needs(Right.QUOTE)
def check(request: Request, pk: int | None = None) -> HttpResponse:
    """The verdict on what has been typed so far. `chance` and `offers` ask for its slow parts."""
    form, context = TermsForm(request.POST), dict[str, Any]()
    if form.is_valid():
        book, terms = current_book(), form.terms
        line = (
            get_object_or_404(with_names(), pk=pk)
            if pk
            else Contract(name="This line", order=Order())
        )
        with errors_into(form):
            if form.asks_for_something:
                amend(line, values_of(terms) | {"product": None}, book)
                context = _price(request, book, line)
                if "offers" in request.GET:
                    return _offers(request, book, line)
            stored = line if pk else None
            context["quote"] = quote = quote_terms(book, terms, instead_of=stored, quick=True)
            if "chance" in request.GET:
                return _chance(request, book, form, with_chance(book, quote, terms, stored))
            context |= {"promise": _promise(form, quote), "chance_url": f"{request.path}?chance"}
            if form.asks_for_something and line.status != Contract.Status.BOOKED:
                context["offers_url"] = f"{request.path}?offers"
    if "chance" in request.GET:  # the form has changed, and a new verdict is on its way
        return HttpResponse(status=204)
    return render(request, "contracts/parts/check.html", context | {"form": form})


def _promise(form: TermsForm, quote: Quote) -> Promise:
    if form.asks_for_something:
        return promise(quote)
    if not (available := quote["available"]):
        return Promise("Nothing is available")
    safe = labelled(how_much_is_safe(quote), bool(quote["chance_assumed"]))
    aside = "" if quote["chance"] is None else f"{safe}."
    return Promise(f"Up to {compact(available, down=True)} is available", aside)


def _chance(request: Request, book: Book, form: TermsForm, quote: Quote) -> HttpResponse:
    context: dict[str, Any] = {"promise": _promise(form, quote)}
    if form.asks_for_something and quote["fits"]:
        context["chance_concerns"] = low_chance(book, (), quote["chance"])
    return render(request, "contracts/parts/promise.html", context)


def _offers(request: Request, book: Book, line: Contract) -> HttpResponse:
    book = book.telling_apart([line.targeting])
    offers = offers_for(book, book.plan_without([line.pk]), line)
    context = {"offers": [(offer, as_query(offer)) for offer in offers]}
    return render(request, "contracts/parts/form_offers.html", context)


@needs(Right.SELL)
def advertiser(request: Request, pk: int | None = None) -> HttpResponse:
    stored = get_object_or_404(Advertiser, pk=pk) if pk is not None else Advertiser()
    form = AdvertiserForm(posted(request), initial={"name": stored.name})
    if form.is_valid():
        with errors_into(form):
            save_advertiser(actor=request.user, pk=pk, name=form.cleaned_data["name"])
            messages.success(request, "Saved.")
            return redirect("contracts:advertisers")
    return render(request, "contracts/advertiser.html", {"form": form, "advertiser": stored})


def _price(request: Request, book: Book, line: Contract) -> dict[str, Any]:
    """Gives the line the price that was typed, if that is sound."""
    form = PricedForm(request.POST)
    for name in filter(form.has_error, _PRICE):
        is_typed = bool(form[name].data)
        return {"price_error": f"{form[name].label}: {form.errors[name][0]}"} if is_typed else {}
    line.product = form.cleaned_data["product"]
    assign(line, {name: form.cleaned_data[name] for name in _PRICE}, book)
    if problem := outside_problem(line.product, line.targeting, book.sellable.segments):
        return {"price_error": problem}
    is_free = "make_good" in request.GET
    flagged = (
        [] if is_free else concerns(book, line.order, [line], by_scarcity=True, by_chance=False)
    )
    return {"revenue": line.revenue, "concerns": flagged, "listed": list_price_of(line)}


def _values(contract: Contract) -> dict[str, Any]:
    return contract.values | {"owner": contract.owner, "product": contract.product}


def _render_merged(request: Request, contract: Contract, typed: dict[str, Any]) -> HttpResponse:
    """After a conflict: the other person's changes, and over them the fields that were typed."""
    log = contract.changes.exclude(action=Change.Action.NOTE).select_related("actor")
    versions = list(log.order_by("pk"))  # each entry but a note made one version
    seen = min(max(1, typed["version"]), len(versions))
    theirs, mine = _values(contract), fresh(contract.pk)
    assign(mine, typed, current_book())
    changed = {k for k, value in state_of(mine).items() if value != versions[seen - 1].after[k]}
    merged = theirs | {name: typed[name] for name in FIELDS if name in changed}
    form = ContractForm(initial=merged | {"version": contract.version})
    return _render(request, form, contract=contract, theirs=versions[seen:])


def _render(request: Request, form: ContractForm, **context: Any) -> HttpResponse:
    names = Advertiser.objects.values_list("name", flat=True)
    context |= {"form": form, "advertisers": names, "check_url": reverse("contracts:check")}
    if contract := context.get("contract"):
        context["check_url"] = reverse("contracts:check_edit", args=[contract.pk])
    elif context.get("fell_short"):
        context["check_url"] += "?make_good"
    return render(request, "contracts/form.html", context)
