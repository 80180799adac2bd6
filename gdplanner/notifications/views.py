from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right
from gdplanner.jobs.models import Job
from gdplanner.jobs.queue import enqueue
from gdplanner.notifications.forms import PreferencesForm
from gdplanner.web.forms import posted
from gdplanner.web.live import render_live
from gdplanner.web.requests import Request, needs


@never_cache
def notifications(request: Request) -> HttpResponse:
    """Showing a notification marks it as read, and it then needs no mail."""
    own = request.user.notifications
    if request.method == "POST":
        own.filter(is_read=False).update(is_read=True, is_to_mail=False)
        return redirect("notifications:list")
    page = Paginator(own.all(), 50).get_page(request.GET.get("page"))
    if new := [each.pk for each in page if not each.is_read]:
        own.filter(pk__in=new).update(is_read=True, is_to_mail=False)
    return render(request, "notifications/list.html", {"page": page})


def preferences(request: Request) -> HttpResponse:
    form = PreferencesForm(posted(request), request.user)
    if form.is_valid():
        form.save()
        messages.success(request, "Saved what you are told.")
        return redirect("notifications:list")
    return render(request, "notifications/preferences.html", {"form": form})


@needs(Right.ADMINISTER)
def mail_status(request: Request) -> HttpResponse:
    if request.method == "POST":
        if settings.SENDS_MAIL and request.user.email:
            enqueue("mail.test", address=request.user.email)
        return redirect("notifications:mail")
    jobs = list(Job.objects.filter(name__startswith="mail.").order_by("-pk")[:20])

    def context() -> dict[str, object]:
        ids = [job.arguments.get("pk") for job in jobs]
        addresses = dict(User.objects.filter(pk__in=ids).values_list("pk", "email"))
        return {
            "sent": [
                (job, job.arguments.get("address") or addresses.get(job.arguments["pk"]))
                for job in jobs
            ],
            "sender": settings.DEFAULT_FROM_EMAIL,
            "without_address": User.objects.filter(is_active=True, email="").count(),
        }

    state = [(job.pk, job.status, job.failures) for job in jobs]
    busy = any(job.is_open and not job.failures for job in jobs)
    return render_live(request, "notifications/mail.html", context, state=state, busy=busy)
