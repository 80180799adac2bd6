from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from contracts.book import current_book
from delivery import charts
from delivery.actuals import import_actuals
from delivery.exports import plan_table, unsold_table
from delivery.forms import ActualsForm, ExportForm, SimulationForm
from delivery.models import Simulation
from delivery.outcomes import chosen_policy, worst_first
from delivery.pacing import paces
from delivery.simulations import cancel_simulation, share_done, start_simulation, with_progress
from gdplanner.accounts.roles import Right
from gdplanner.errors import MOST_LISTED, Conflict
from gdplanner.tables.actuals import read_actuals
from gdplanner.web.downloads import download
from gdplanner.web.forms import errors_into, posted
from gdplanner.web.live import render_live
from gdplanner.web.requests import Request, needs


def simulation(request: Request, pk: int | None = None) -> HttpResponse:
    """Without an id, the latest that was not canceled."""
    latest = with_progress().exclude(status=Simulation.Status.CANCELED).last
    if not (shown := latest() if pk is None else get_object_or_404(with_progress(), pk=pk)):
        return render(request, "delivery/simulation.html")
    progress = share_done(shown)

    def context() -> dict[str, Any]:
        found = {
            "simulation": shown,
            "progress": progress,
            "recent": Simulation.objects.select_related("created_by").order_by("-pk")[:10],
        }
        if not shown.summary:
            return found
        policy = chosen_policy(shown, request.GET.get("policy"))
        outcomes = Paginator(worst_first(shown, policy["name"]), 10)
        return found | {
            "policy": policy,
            "page": outcomes.get_page(request.GET.get("page")),
            "consumed_chart": charts.consumed(shown.summary),
            "quality_chart": charts.quality(shown.summary),
        }

    state = (shown.pk, shown.status, round(progress, 2), request.publisher.revision)
    busy = shown.status == Simulation.Status.RUNNING
    return render_live(request, "delivery/simulation.html", context, state=state, busy=busy)


@needs(Right.SIMULATE)
def start(request: Request) -> HttpResponse:
    form = SimulationForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            return redirect(start_simulation(actor=request.user, **form.choices))
    return render(request, "delivery/start.html", {"form": form})


@require_POST
@needs(Right.SIMULATE)
def cancel(request: Request, pk: int) -> HttpResponse:
    stored = get_object_or_404(Simulation, pk=pk)
    try:
        cancel_simulation(actor=request.user, pk=pk)
    except Conflict as error:
        messages.error(request, str(error))
    return redirect(stored)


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


def export(request: Request) -> HttpResponseBase:
    form, wanted = ExportForm(request.GET), request.GET.get("table")
    if form.is_valid() and wanted == "plan":
        return download("plan.csv", *plan_table(current_book(), *form.period))
    if form.is_valid() and wanted == "unsold":
        table = unsold_table(current_book(), *form.period, form.cleaned_data["by"])
        return download("unsold.csv", *table)
    return render(request, "delivery/export.html", {"form": form})
