"""The page that builds an order, with its live verdict."""

from datetime import timedelta
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from contracts.book.current import Book, current_book
from contracts.book.lookup import with_lines
from contracts.catalog.rates import list_price_of
from contracts.models import Advertiser, Contract, Order
from contracts.quoting.approval import concerns, low_chance
from contracts.quoting.offers import offers_for
from contracts.quoting.orders import OrderQuote, quote_lines, with_joint_chance
from contracts.selling.errors import DoesNotFit
from contracts.selling.orders import LABELS, PRICES, Draft, save_order
from contracts.views.order_forms import LineForm, OrderForm
from contracts.views.outcomes import as_query, hold_after_saving, say_saved
from gdplanner import limits
from gdplanner.accounts.roles import Right, may
from gdplanner.engine.what_if import joint_effect
from gdplanner.errors import Conflict
from gdplanner.web.forms import errors_into, posted
from gdplanner.web.requests import Request, needs


@needs(Right.SELL)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    """Without an id, a new one. A link may name an order to `copy`."""
    order = get_object_or_404(with_lines(), pk=pk) if pk else None
    initial, lines = _stored(order) if order else _new(request)
    form, may_overbook = OrderForm(posted(request), initial=initial, lines=lines), False
    if "offer" in request.POST:
        form = form.with_offer(request.POST["offer"])
    elif form.is_valid():
        with errors_into(form):
            try:
                return _save(request, form, order)
            except ValidationError as error:
                form.add_problems(error)
            except DoesNotFit:
                may_overbook = may(request.user, Right.DECIDE)
                raise
    return render_form(request, form, order, may_overbook=may_overbook)


def render_form(
    request: Request, form: OrderForm, order: Order | None, **more: Any
) -> HttpResponse:
    context = {
        "form": form,
        "order": order,
        "advertisers": Advertiser.objects.values_list("name", flat=True),
        "save_url": _url("edit_order", "new_order", order),
        "check_url": _url("check_order", "check_new_order", order),
        "back_url": order.get_absolute_url() if order else reverse("contracts:orders"),
    }
    return render(request, "contracts/orders/form.html", context | more)


def _url(stored: str, new: str, order: Order | None) -> str:
    return reverse(f"contracts:{stored}", args=[order.pk]) if order else reverse(f"contracts:{new}")


def _save(request: Request, form: OrderForm, order: Order | None) -> HttpResponse:
    values = form.values
    saved = save_order(
        actor=request.user,
        pk=order.pk if order else None,
        values=values,
        whole=True,
        **{name: values[name] for name in ("version", "overbook_reason", "reason")},
    )
    if "hold" in request.POST:
        hold_after_saving(request, saved)
    else:
        say_saved(request, saved, order.pending_amendment if order else None, is_new=not order)
    return redirect(saved)


def _stored(order: Order) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    initial = {name: getattr(order, name) or None for name in LABELS} | {"version": order.version}
    lines = [line for line in order.counted_lines if line.status != Contract.Status.CANCELED]
    return initial, [line.values | {"id": line.pk, "product": line.product} for line in lines]


def _new(request: Request) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    mine = {"owner": request.user, "version": None, "external_id": "", "po_number": ""}
    if (copied := request.GET.get("copy", "")[:18]).isdecimal():
        initial, lines = _stored(get_object_or_404(with_lines(), pk=copied))
        initial["name"] = f"{initial['name'][: limits.NAME_LENGTH - 7]} (copy)"
        return initial | mine, [line | {"id": None, "external_id": ""} for line in lines]
    return mine | {"advertiser": request.GET.get("advertiser")}, [_flight(request)]


def _flight(request: Request) -> dict[str, Any]:
    start = request.publisher.today + timedelta(1)
    return {"start": start, "end": start + timedelta(29)}


@require_POST
@needs(Right.SELL)
def new_line(request: Request) -> HttpResponse:
    """It starts on the dates of the last line."""
    initial = _flight(request)
    for last in OrderForm(request.POST, initial={}, lines=[]).lines[-1:]:
        initial |= {name: last[name].data for name in initial if last[name].data}
    return render(request, "contracts/orders/line.html", {"form": LineForm(initial=initial)})


class Typed:
    """As much of the form as can be quoted. Stores nothing."""

    def __init__(self, request: Request, book: Book, pk: int | None) -> None:
        form = OrderForm(request.POST, initial={}, lines=[])
        self.forms = [line for line in form.lines if line.is_valid()]
        self.waiting = [(n, line) for n, line in enumerate(form.lines, 1) if line.errors]
        self.errors = [f"{form[n].label}: {form.errors[n][0]}" for n in PRICES if n in form.errors]
        order = get_object_or_404(with_lines(), pk=pk) if pk else Order()
        values: dict[str, Any] = {name: form.cleaned_data.get(name, Decimal(0)) for name in PRICES}
        values |= {} if pk else {"name": "Line", "advertiser": "Anyone"}
        values["lines"] = [
            {"name": str(line.values["product"] or f"Line {form.lines.index(line) + 1}")}
            | line.values
            for line in self.forms
        ]
        self.draft: Draft | None = None
        try:
            self.draft = Draft(book, order, values, None) if self.forms else None
        except (ValidationError, Conflict) as error:
            self.errors += error.messages if isinstance(error, ValidationError) else [str(error)]
        self.lines = self.draft.lines[: len(self.forms)] if self.draft else []

    def in_question(self) -> list[Contract]:
        """Those that are undecided, and booked ones that ask for something new."""
        asking = (
            [edit.contract for edit in self.draft.edits if edit.needs_room] if self.draft else []
        )
        return [c for c in self.lines if c.status != Contract.Status.BOOKED or _is_among(c, asking)]

    def key_of(self, line: Contract) -> str | None:
        return next(f.prefix for f, own in zip(self.forms, self.lines, strict=True) if own is line)


def _is_among(line: Contract, lines: list[Contract]) -> bool:
    return any(line is other for other in lines)


@require_POST
@needs(Right.QUOTE)
def check(request: Request, pk: int | None = None) -> HttpResponse:
    book = current_book()
    typed = Typed(request, book, pk)
    context: dict[str, Any] = {"typed": typed}
    if typed.draft:
        quoted = quote_lines(book, lines := typed.in_question())
        short = [each for each in quoted.lines if each.short]
        if quoted.fits and lines and not typed.waiting:
            if "chance" in request.GET:
                quoted = with_joint_chance(book, quoted)
                low = low_chance(book, lines, quoted.chance)
                context = {"promise": quoted.promise, "chance_concerns": low}
                return render(request, "contracts/parts/promise.html", context)
            context |= {"promise": quoted.promise, "chance_url": f"{request.path}?chance"}
        context |= {
            "quote": quoted,
            "priced": [(line, list_price_of(line)) for line in typed.lines],
            "concerns": concerns(book, typed.draft.order, lines, by_scarcity=True, by_chance=False),
            "nearest": " ".join(f"{typed.key_of(q.line)}:{urlencode(q.change)}" for q in short),
            "offers_url": len(short) == 1 and f"{request.path}?offers",
            **{
                name: sum((getattr(line, name) for line in typed.lines), Decimal(0))
                for name in ("revenue", "gross", "net")
            },
        }
        if "offers" in request.GET:
            return _offers(request, book, typed, quoted)
    if "chance" in request.GET:  # the form has changed, and a new verdict is on its way
        return HttpResponse(status=204)
    return render(request, "contracts/orders/check.html", context)


def _offers(request: Request, book: Book, typed: Typed, quoted: OrderQuote) -> HttpResponse:
    """Other ways for the one line that is short, given all the rest."""
    short, offers = [each.line for each in quoted.lines if each.short], []
    if len(short) == 1 and (line := short[0]).status != Contract.Status.BOOKED:
        book = book.telling_apart(each.line.targeting for each in quoted.lines)
        others = [book.demand_of(each.line) for each in quoted.lines if not each.short]
        plan = joint_effect(book.plan_without(each.line.pk for each in quoted.lines), others).after
        offers = [
            (offer, f"{typed.key_of(line)}:{as_query(offer)}")
            for offer in offers_for(book, plan, line)
            if offer["change"] not in ("goal", "share")  # the nearest order does that
        ]
    return render(request, "contracts/parts/form_offers.html", {"offers": offers})
