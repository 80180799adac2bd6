"""Delivery so far, and importing it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render

from delivery.actuals import import_actuals
from delivery.pacing import paces
from delivery.views.forms import ActualsForm
from gdplanner.accounts.roles import Right
from gdplanner.errors import MOST_LISTED
from gdplanner.tables.contracts.actuals import read_actuals
from gdplanner.web.forms import errors_into, posted
from gdplanner.web.requests import Request, needs


def pacing(request: Request) -> HttpResponse:
    today = request.publisher.today
    rows = paces(today, Q(end__gte=today))
    context = {
        "page": Paginator(rows, 50).get_page(request.GET.get("page")),
        "behind": sum(row.standing == "behind" for row in rows),
        "estimated": sum(row.through is None for row in rows),
    }
    return render(request, "delivery/pacing.html", context)


@needs(Right.IMPORT_DATA)
def import_file(request: Request) -> HttpResponse:
    form = ActualsForm(posted(request), request.FILES or None)
    if form.is_valid():
        with errors_into(form):
            file, skip = form.cleaned_data["file"], form.cleaned_data["skip_unknown"]
            read = read_actuals(file, file.name, **form.reading)
            result = import_actuals(actor=request.user, file=read, skip_unknown=skip)
            messages.success(request, str(result))
            for warning in result.warnings[:MOST_LISTED]:
                messages.warning(request, warning)
            return redirect("delivery:pacing")
    return render(request, "delivery/import.html", {"form": form})
