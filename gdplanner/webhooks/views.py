from urllib.parse import urlsplit

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from gdplanner.accounts.roles import Right
from gdplanner.web.forms import posted
from gdplanner.web.live import render_live
from gdplanner.web.requests import Request, needs
from gdplanner.webhooks import outbox
from gdplanner.webhooks.models import Attempt, Endpoint, EventType, Message


class EndpointForm(forms.ModelForm[Endpoint]):
    events = forms.MultipleChoiceField(
        label="Send when",
        choices=EventType.choices,
        initial=EventType.values,
        widget=forms.SelectMultiple({"data-picker": ""}),
    )

    class Meta:
        model = Endpoint
        fields = ["url", "events"]

    def clean_url(self) -> str:
        url: str = self.cleaned_data["url"]
        if "@" in url.partition("//")[2].partition("/")[0] and urlsplit(url).username:
            raise forms.ValidationError("Leave out the password. Check the signature instead.")
        return url


@needs(Right.ADMINISTER)
def webhooks(request: Request) -> HttpResponse:
    form = EndpointForm(posted(request))
    if form.is_valid():
        form.save()
        messages.success(request, "Added. Give its secret to the receiver, to check signatures.")
        return redirect("webhooks:list")
    sent = Message.objects.select_related("endpoint").prefetch_related("attempts").order_by("-pk")
    page = Paginator(sent, 25).get_page(request.GET.get("page"))
    context = {"form": form, "endpoints": Endpoint.objects.order_by("pk"), "page": page}
    state = (sent.values("pk").first(), Attempt.objects.values("pk").last())
    return render_live(request, "webhooks/list.html", lambda: context, state=state, busy=False)


@require_POST
@needs(Right.ADMINISTER)
def remove(request: Request, pk: int) -> HttpResponse:
    get_object_or_404(Endpoint, pk=pk).delete()
    messages.success(request, "Removed.")
    return redirect("webhooks:list")


@require_POST
@needs(Right.ADMINISTER)
def resend(request: Request, pk: int) -> HttpResponse:
    outbox.resend(actor=request.user, message=get_object_or_404(Message, pk=pk))
    messages.success(request, "It is being sent again.")
    return redirect("webhooks:list")
