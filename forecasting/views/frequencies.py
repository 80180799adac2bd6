"""Visitor frequencies, and what they leave to a capped line."""

from typing import Any

import numpy as np
from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from forecasting import frequencies
from forecasting.models import FrequencyTable
from forecasting.supply import current_frequency_table
from gdplanner.accounts.roles import Right, require
from gdplanner.engine.caps import Period, PlannedCap
from gdplanner.engine.frequencies import ASSUMED_MEAN, LARGEST_MEAN, Frequencies
from gdplanner.errors import Conflict
from gdplanner.tables.traffic.frequencies import FrequencyFile, read_frequencies
from gdplanner.web.forms import EncodingField, errors_into, posted
from gdplanner.web.requests import Request, needs

_CAPS = [
    *(PlannedCap(count, Period.DAY) for count in (1, 2, 3, 5)),
    *(PlannedCap(count, Period.WEEK) for count in (2, 5, 10)),
]
_ACTIONS = {
    "confirm": frequencies.confirm_frequencies,
    "discard": frequencies.discard_frequencies,
    "undo": frequencies.undo_frequencies,
}


class FrequenciesForm(forms.Form):
    file = forms.FileField(required=False, help_text="CSV, TSV or XLSX.")
    encoding = EncodingField()
    mean = forms.FloatField(
        label="Or, with no table, the mean ads per visitor in a day",
        min_value=1,
        max_value=LARGEST_MEAN,
        required=False,
        help_text="Capped quotes are then estimates that err low.",
    )

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["file"]) == bool(self.cleaned_data["mean"]):
            self.add_error(None, "Give either a file or a mean.")

    def read(self) -> FrequencyFile:
        if file := self.cleaned_data["file"]:
            return read_frequencies(file, file.name, encoding=self.cleaned_data["encoding"] or None)
        return frequencies.from_mean(self.cleaned_data["mean"])


def visitors(request: Request) -> HttpResponse:
    if request.method == "POST":
        require(request.user, Right.IMPORT_DATA)
    form = FrequenciesForm(posted(request), request.FILES or None)
    if form.is_valid():
        with errors_into(form):
            frequencies.draft_frequencies(actor=request.user, file=form.read())
            return redirect("forecasting:visitors")
    drafts = FrequencyTable.objects.filter(status=FrequencyTable.Status.READY)
    current, draft = current_frequency_table(), drafts.filter(created_by=request.user).last()
    now = current.frequencies if current else Frequencies.from_mean()
    context: dict[str, Any] = {"form": form, "current": current, "draft": draft}
    context |= {"assumed": ASSUMED_MEAN, "is_settled": not draft and now.mean is None}
    context["caps"] = [
        (cap, _reach(now, cap), draft and _reach(draft.frequencies, cap)) for cap in _CAPS
    ]
    return render(request, "forecasting/visitors.html", context)


def _reach(known: Frequencies, cap: PlannedCap) -> float:
    ends, limits = known.limits(cap, 1)
    return float(np.diff(ends, prepend=0.0) @ limits)


@require_POST
@needs(Right.IMPORT_DATA)
def act(request: Request, pk: int, action: str) -> HttpResponse:
    try:
        _ACTIONS[action](actor=request.user, pk=pk)
    except Conflict as error:
        messages.error(request, str(error))
    return redirect("forecasting:visitors")
