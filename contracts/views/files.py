from django.contrib import messages
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render

from contracts.selling.files import HEADERS, as_rows, import_contracts
from contracts.views.forms import ContractsFileForm
from contracts.views.lists import filtered
from gdplanner.accounts.roles import Right
from gdplanner.errors import MOST_LISTED
from gdplanner.tables.contracts import read_contracts
from gdplanner.web.downloads import download
from gdplanner.web.forms import errors_into, posted
from gdplanner.web.requests import Request, needs


def export(request: Request, kind: str) -> HttpResponseBase:
    contracts = filtered(request).qs.select_related("advertiser", "owner").order_by("pk")
    return download(f"contracts.{kind}", HEADERS, list(as_rows(contracts)))


@needs(Right.SELL)
def import_file(request: Request) -> HttpResponse:
    form = ContractsFileForm(posted(request), request.FILES or None)
    if form.is_valid():
        with errors_into(form):
            file, booked = form.cleaned_data["file"], form.cleaned_data["booked"]
            read = read_contracts(file, file.name, **form.reading)
            result = import_contracts(actor=request.user, file=read, booked=booked)
            messages.success(request, str(result))
            for warning in result.warnings[:MOST_LISTED]:
                messages.warning(request, warning)
            return redirect("contracts:list")
    return render(request, "contracts/import.html", {"form": form})
