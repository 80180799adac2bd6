from contracts.book.current import current_book
from delivery.curves.current import are_outdated, redraw
from gdplanner.jobs.queue import enqueue_unless_failing
from gdplanner.jobs.registry import handles, on_tick
from gdplanner.jobs.runner import Progress
from gdplanner.publisher.models import Publisher

DRAW = "delivery.curves"


@handles(DRAW, queue="slow")
def draw(progress: Progress) -> None:
    if are_outdated((book := current_book()).publisher):
        redraw(book)


@on_tick
def keep_curves_current() -> None:
    """After an upgrade, or a job that failed."""
    if are_outdated(Publisher.load()):
        enqueue_unless_failing(DRAW)
