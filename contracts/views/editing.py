"""The contract form, with its live check."""

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from contracts.book.change_log import state_of
from contracts.book.current import current_book
from contracts.book.errors import EditConflict
from contracts.book.lookup import fresh, with_names
from contracts.book.sponsorships import expected_count
from contracts.models import Advertiser, Change, Contract
from contracts.models.contract import revenue
from contracts.quoting.joint import joint_quote
from contracts.quoting.quotes import quote_contract, quote_terms
from contracts.selling.advertisers import save_advertiser
from contracts.selling.editing import FIELDS, amend, assign, create_contract, update_contract
from contracts.selling.errors import DoesNotFit
from contracts.views.forms import AdvertiserForm, ContractForm, TermsForm
from gdplanner import limits
from gdplanner.accounts.roles import Right, may
from gdplanner.terms.declared import PLANNED, values_of
from gdplanner.web.forms import errors_into, posted
from gdplanner.web.requests import Request, needs

_FROM_LINKS = (*PLANNED, "advertiser")


@needs(Right.SELL)
def create(request: Request) -> HttpResponse:
    """A link may fill in the terms, or name a contract to `copy`."""
    start = request.publisher.today + timedelta(1)
    initial: dict[str, Any] = {"start": start, "end": start + timedelta(29)}
    if (copied := request.GET.get("copy", "")[:18]).isdecimal():
        original = get_object_or_404(with_names(), pk=copied)
        name = f"{original.name[: limits.NAME_LENGTH - 7]} (copy)"
        initial = _values(original) | {"name": name, "external_id": ""}
    initial |= {name: request.GET[name] for name in _FROM_LINKS if name in request.GET}
    form = ContractForm(posted(request), initial=initial | {"owner": request.user})
    if form.is_valid():
        with errors_into(form):
            contract = create_contract(actor=request.user, values=form.cleaned_data)
            messages.success(request, "Saved as a candidate. It holds no inventory yet.")
            return redirect(contract)
    return _render(request, form)


@needs(Right.SELL)
def edit(request: Request, pk: int) -> HttpResponse:
    contract = get_object_or_404(with_names(), pk=pk)
    form = ContractForm(posted(request), initial=_values(contract) | {"version": contract.version})
    extra: dict[str, Any] = {}
    if form.is_valid():
        values, reason = form.cleaned_data, request.POST.get("overbook_reason", "")[:2000]
        with errors_into(form):
            try:
                update_contract(
                    actor=request.user,
                    pk=pk,
                    values=values,
                    version=values["version"],
                    overbook_reason=reason.replace("\0", ""),
                )
            except DoesNotFit:
                if may(request.user, Right.DECIDE):
                    changed, book = fresh(pk), current_book()
                    amend(changed, values, book)
                    extra["joint"] = joint_quote(book, [changed])
                raise
            except EditConflict:
                return _render_merged(request, fresh(pk), values)
            messages.success(request, "Saved.")
            return redirect(contract)
    return _render(request, form, contract=contract, **extra)


@require_POST
@needs(Right.QUOTE)
def check(request: Request, pk: int | None = None) -> HttpResponse:
    """The verdict on what has been typed so far. Stores nothing."""
    form, context = TermsForm(request.POST), dict[str, Any]()
    if form.is_valid():
        book, terms = current_book(), form.terms
        with errors_into(form):
            if pk and form.asks_for_something:
                contract = get_object_or_404(with_names(), pk=pk)
                amend(contract, values_of(terms), book)
                context["quote"] = quote_contract(book, contract, quick=True)
            else:
                old = get_object_or_404(Contract, pk=pk) if pk else None
                context["quote"] = quote_terms(book, terms, instead_of=old, quick=True)
        context |= _price(request, expected_count(book, terms))
    return render(request, "contracts/parts/check.html", context | {"form": form})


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


def _price(request: Request, goal: int) -> dict[str, Any]:
    form = ContractForm(request.POST)
    if "cpm" not in form.errors:
        return {"revenue": revenue(goal, form.cleaned_data["cpm"])}
    return {} if form.has_error("cpm", "required") else {"cpm_error": form.errors["cpm"][0]}


def _values(contract: Contract) -> dict[str, Any]:
    return contract.values | {"owner": contract.owner}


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
    return render(request, "contracts/form.html", context)
