"""An order's PDF, and the letterhead that it is printed on."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from contracts.book.lookup import with_lines
from contracts.models import Letterhead, Order
from contracts.printing.files import order_pdf
from contracts.printing.letterheads import change_letterhead, current_letterhead, logo_as_url
from gdplanner import limits
from gdplanner.accounts.roles import Right
from gdplanner.web.downloads import download_pdf
from gdplanner.web.forms import errors_into, posted
from gdplanner.web.requests import Request, needs


def document(request: Request, pk: int) -> HttpResponseBase:
    order, version = get_object_or_404(with_lines(), pk=pk), None
    if (number := request.GET.get("version", "")[:9]).isdecimal():
        version = get_object_or_404(order.versions, number=number).number
    pdf = order_pdf(order, request.publisher, version=version, proposal="proposal" in request.GET)
    return download_pdf(pdf.name, pdf.content)


class LetterheadForm(forms.Form):
    logo = forms.FileField(required=False, help_text="A PNG or JPEG file of up to 1 MB.")
    no_logo = forms.BooleanField(label="Remove the logo", required=False)
    address = forms.CharField(
        max_length=limits.DESCRIPTION_LENGTH,
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text="It is printed under the publisher's name.",
    )
    terms = forms.CharField(
        label="Standard terms",
        max_length=limits.ORDER_TERMS,
        required=False,
        widget=forms.Textarea({"rows": 10}),
        help_text="They follow each order's own terms. Leave a blank line between paragraphs.",
    )
    paper = forms.ChoiceField(choices=Letterhead.Paper.choices)


@needs(Right.ADMINISTER)
def letterhead(request: Request) -> HttpResponse:
    stored = current_letterhead()
    initial = {name: getattr(stored, name) for name in ("address", "terms", "paper")}
    form = LetterheadForm(posted(request), request.FILES or None, initial=initial)
    if form.is_valid():
        values = {name: form.cleaned_data[name] for name in initial}
        if upload := form.cleaned_data["logo"]:
            values["logo"] = upload.read(limits.LOGO_BYTES + 1)
        elif form.cleaned_data["no_logo"]:
            values["logo"] = b""
        with errors_into(form):
            change_letterhead(actor=request.user, **values)
            messages.success(request, "Saved. Accepted versions stay as they were.")
            return redirect("contracts:letterhead")
    context = {"form": form, "logo": logo_as_url(stored), "sample": Order.objects.last()}
    return render(request, "contracts/orders/letterhead.html", context)
