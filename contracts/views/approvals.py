"""The managers' one queue: submitted orders, holds and amendments."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Max
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from contracts.book.current import current_book
from contracts.capacity.waiting import amended_orders, held_orders, submitted_orders
from contracts.models import Amendment, Contract, Order
from contracts.quoting.orders import quote_lines
from contracts.selling import amendments
from contracts.views.actions import back_or
from contracts.views.forms import AmendmentForm
from gdplanner.accounts.roles import Right
from gdplanner.web.forms import errors_into, posted
from gdplanner.web.live import render_live
from gdplanner.web.requests import Request, needs

LISTED = 50


def queue(request: Request) -> HttpResponse:
    def context() -> dict[str, Any]:
        amended = [order.pending_amendment for order in amended_orders()[:LISTED]]
        candidates = Contract.objects.candidates().filter(end__gte=request.publisher.today)
        return {
            "unsubmitted": candidates.filter(order__submitted_at=None).count(),
            "submitted": submitted_orders()[:LISTED],
            "held": held_orders()[:LISTED],
            "amendments": [(each, amendments.differences(each)) for each in amended if each],
            "has_more": any(
                rows()[LISTED:].exists() for rows in (submitted_orders, held_orders, amended_orders)
            ),
        }

    state = Order.objects.aggregate(Max("updated_at"))
    return render_live(request, "contracts/orders/queue.html", context, state=state, busy=False)


@needs(Right.SELL)
def amendment(request: Request, pk: int) -> HttpResponse:
    """What it would change and whether that fits now, with a button for each way to end it."""
    stored, form = get_object_or_404(Amendment, pk=pk), AmendmentForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            messages.success(request, _decide(request, pk, **form.cleaned_data))
            return back_or(request, stored.order)
    context: dict[str, Any] = {"amendment": stored, "form": form}
    if not stored.is_pending:
        messages.warning(request, f"That amendment has been {stored.status}.")
        return redirect(stored.order)
    context["differences"] = amendments.differences(stored)
    try:
        draft = amendments.as_amended(book := current_book(), stored, "To look at")
    except ValidationError as error:
        context["concerns"] = ["It can't be approved as it stands.", *error.messages]
    else:
        asking = [edit.contract for edit in draft.edits if edit.needs_room]
        context["quote"] = quote_lines(book, asking) if asking else None
        context["concerns"] = amendments.amendment_concerns(book, draft, by_scarcity=True)
        context["net"] = stored.order.net, draft.order.net
    return render(request, "contracts/orders/amendment.html", context)


def _decide(request: Request, pk: int, reason: str, overbook: bool) -> str:
    stated: dict[str, Any] = {"actor": request.user, "pk": pk, "reason": reason}
    match request.POST.get("decision"):
        case "approve":
            amendments.approve_amendment(overbook=overbook, by_scarcity=True, **stated)
            return "Approved. The new terms are in force."
        case "reject":
            amendments.reject_amendment(**stated)
            return "Rejected. The signed terms stay in force."
        case "withdraw":
            amendments.withdraw_amendment(**stated)
            return "Withdrawn. The signed terms stay in force."
    raise ValidationError("Choose what to do with it.")
