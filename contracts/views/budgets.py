"""From a budget to an order's form, filled in."""

from datetime import timedelta

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render

from contracts.book.current import current_book
from contracts.quoting.budget import propose
from contracts.views.order_editing import render_form
from contracts.views.order_forms import OrderForm
from contracts.views.product_forms import BudgetForm
from contracts.views.products import price_list
from gdplanner.accounts.roles import Right
from gdplanner.web.forms import errors_into
from gdplanner.web.requests import Request, needs


@needs(Right.SELL)
def from_budget(request: Request) -> HttpResponse:
    """It stores nothing, so it is a GET, and Back leads to the same figures."""
    start = request.publisher.today + timedelta(1)
    form = BudgetForm(request.GET or None, initial={"start": start, "end": start + timedelta(29)})
    if form.is_valid():
        with errors_into(form):
            proposal = propose(current_book(), **form.cleaned_data)
            if not proposal.lines:
                raise ValidationError(["No line can be proposed.", *proposal.notes])
            initial = {"owner": request.user, "discount": form.cleaned_data["discount"] or None}
            order = OrderForm(initial=initial, lines=[line.values for line in proposal.lines])
            return render_form(request, order, None, proposal=proposal)
    context = {
        "form": form,
        "prices": price_list(start, is_retired=False),
        "ticked": request.GET.getlist("products"),
    }
    return render(request, "contracts/orders/budget.html", context)
