from contracts.book.current import current_book
from contracts.capacity.chances import chances_are_outdated
from delivery.alerts.finding import store_alerts
from delivery.alerts.reading import open_alerts
from delivery.alerts.remedies import remedies_for
from delivery.models import Alert
from gdplanner.jobs.queue import enqueue_when_quiet
from gdplanner.jobs.registry import handles
from gdplanner.jobs.runner import Progress

REMEDIES = "delivery.remedies"


@handles("delivery.alerts", queue="slow")
def warn(progress: Progress) -> None:
    book = current_book()
    if not chances_are_outdated(book.publisher):  # or this job is asked for again, once they are in
        store_alerts(book)
        if open_alerts(book.today).exists():
            enqueue_when_quiet(REMEDIES)


@handles(REMEDIES, queue="slow")
def find_remedies(progress: Progress) -> None:
    """For one line, since that may take a hundred solves. It then asks for the next."""
    book = current_book()
    alerts = open_alerts(book.today).filter(revision=book.publisher.revision)
    waiting = [alert for alert in alerts if not alert.has_current_remedies]
    if waiting and (line := book.find(waiting[0].contract_id)):
        Alert.objects.filter(pk=waiting[0].pk).update(remedies=remedies_for(book, line))
        if waiting[1:]:
            enqueue_when_quiet(REMEDIES)
