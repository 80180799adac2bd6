"""Accept, reject and the other changes of status."""

from datetime import datetime, time
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme

from contracts.book.current import current_book
from contracts.book.errors import WrongStatus
from contracts.book.lookup import with_names
from contracts.quoting.joint import joint_quote
from contracts.quoting.quotes import quote_contract
from contracts.selling.decisions import ACTIONS, decide, default_expiry
from contracts.selling.errors import LessAvailable
from contracts.views.forms import ActionForm
from gdplanner.accounts.roles import require
from gdplanner.errors import Conflict
from gdplanner.web.forms import errors_into, posted
from gdplanner.web.requests import Request


def act(request: Request, pk: int, action: str) -> HttpResponse:
    """GET asks for what the action needs, and POST takes it."""
    rule, publisher = ACTIONS[action], request.publisher
    require(request.user, rule.right)
    contract = get_object_or_404(with_names(), pk=pk)
    until = publisher.day_at(default_expiry(contract, publisher))
    # Letting inventory go doesn't depend on the terms, so an edit meanwhile is no obstacle.
    version = contract.version if rule.target in contract.HOLDING else None
    form = ActionForm(posted(request), initial={"version": version, "until": until})
    # The API asks for none here, because released clients send none.
    breaks_a_deal = action == "cancel" and contract.status == contract.Status.BOOKED
    form.fields["reason"].required = rule.needs_reason or breaks_a_deal

    if form.is_valid():
        data, expires_at = dict(form.cleaned_data), None
        if last_day := data.pop("until"):
            expires_at = datetime.combine(last_day, time(23, 59, 59), publisher.zone)
        with errors_into(form):
            try:
                decide(actor=request.user, pk=pk, action=action, expires_at=expires_at, **data)
            except LessAvailable:
                raise
            except Conflict as error:
                messages.error(request, str(error))
                return redirect(contract)
            messages.success(request, f"{rule.done.capitalize()} “{contract}”.")
            back = request.GET.get("next", "")
            is_ours = back.startswith("/") and url_has_allowed_host_and_scheme(back, None)
            return redirect(back if is_ours else contract)
    if contract.status not in rule.sources:
        messages.error(request, str(WrongStatus(contract, rule.done)))
        return redirect(contract)

    context: dict[str, Any] = {"contract": contract, "action": action, "form": form}
    on_holds = {"extend": "Extend the hold on", "reopen": "Release the hold on"}
    is_held = contract.status == contract.Status.RESERVED
    context["verb"] = (is_held and on_holds.get(action)) or action.capitalize()
    if action == "overbook":
        book = current_book()
        context["joint"] = joint_quote(book, [contract])
        context["quote"] = quote_contract(book, contract, quick=True)
    return render(request, "contracts/action.html", context)
