"""Downloading the plan."""

from django.http.response import HttpResponseBase
from django.shortcuts import render

from contracts.book.current import current_book
from delivery.exports import curves_table, plan_table, unsold_table
from delivery.views.forms import ExportForm
from gdplanner.web.downloads import download
from gdplanner.web.requests import Request


def export(request: Request) -> HttpResponseBase:
    form, wanted = ExportForm(request.GET), request.GET.get("table")
    if form.is_valid() and wanted == "plan":
        return download("plan.csv", *plan_table(current_book(), *form.period))
    if form.is_valid() and wanted == "curves":
        return download("curves.csv", *curves_table(*form.period))
    if form.is_valid() and wanted == "unsold":
        table = unsold_table(current_book(), *form.period, form.cleaned_data["by"])
        return download("unsold.csv", *table)
    return render(request, "delivery/export.html", {"form": form})
