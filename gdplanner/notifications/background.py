"""What has gathered for a person goes out as one mail, so a large import is one mail too."""

from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from gdplanner.accounts.models import User
from gdplanner.jobs.models import Job
from gdplanner.jobs.queue import enqueue
from gdplanner.jobs.registry import on_tick
from gdplanner.jobs.runner import Progress
from gdplanner.notifications.models import Notification
from gdplanner.outside import mail
from gdplanner.outside.errors import PassingError, PermanentError

DIGEST = "mail.notifications"
GATHERING = timedelta(seconds=30)
BETWEEN_MAILS = timedelta(minutes=5)
MOST_LISTED = 20
KEPT = timedelta(days=730)  # the longest flight, since a cause that is forgotten is told again


@on_tick
def mail_what_has_gathered() -> None:
    now = timezone.now()
    due = Notification.objects.filter(is_to_mail=True, created_at__lte=now - GATHERING)
    recent = Q(status__in=Job.OPEN) | Q(finished_at__gt=now - BETWEEN_MAILS)
    for pk in due.order_by().values_list("user", flat=True).distinct():
        subject = f"notifications of user {pk}"
        if not Job.objects.filter(recent, subject=subject).exists():
            enqueue(DIGEST, subject=subject, pk=pk)


@mail.job(DIGEST)
def send_digest(progress: Progress, pk: int) -> None:
    user = User.objects.get(pk=pk)
    waiting = list(user.notifications.filter(is_to_mail=True).order_by("pk"))
    try:
        if waiting and user.is_active and user.email:
            subject = waiting[0].text if len(waiting) == 1 else f"{len(waiting):,} notifications"
            context = {"listed": waiting[:MOST_LISTED], "more": len(waiting[MOST_LISTED:])}
            mail.send(user.email, subject, "mail/notifications.txt", context)
    except (PassingError, PermanentError) as error:
        if progress.is_last_try or isinstance(error, PermanentError):
            _settle(waiting)  # they are still in the app
        raise
    _settle(waiting)


def _settle(notifications: list[Notification]) -> None:
    for start in range(0, len(notifications), 500):
        ids = [each.pk for each in notifications[start : start + 500]]
        Notification.objects.filter(pk__in=ids).update(is_to_mail=False)


@mail.job("mail.test")
def send_test(progress: Progress, address: str) -> None:
    try:
        mail.send(address, "Mail works", "mail/test.txt", {})
    except PassingError as error:  # an admin is waiting for the answer
        raise PermanentError(str(error)) from error


@on_tick
def forget_old_notifications() -> None:
    Notification.objects.filter(created_at__lt=timezone.now() - KEPT).delete()
