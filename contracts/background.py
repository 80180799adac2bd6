from contracts.book.clock import caught_up
from contracts.book.current import Book, current_book
from contracts.book.lookup import fresh
from contracts.book.notices import warn_of_lapsing_holds
from contracts.book.sponsorships import expected_count
from contracts.capacity.figures import Freshness
from contracts.capacity.snapshots import store_snapshot
from contracts.models import Contract, Snapshot
from contracts.quoting.best_set import run_search
from contracts.quoting.detail import detail_of
from contracts.quoting.quotes import quote_contract
from contracts.quoting.stored import is_current, is_quotable, store_quote, unquoted_candidates
from contracts.selling.sheets.drafts import delete_old_drafts
from gdplanner.jobs.models import Job
from gdplanner.jobs.queue import enqueue, enqueue_unless_failing, enqueue_when_quiet
from gdplanner.jobs.registry import handles, on_tick
from gdplanner.jobs.runner import Progress
from gdplanner.publisher.models import Publisher
from gdplanner.publisher.revisions import RECOMPUTE

BATCH = 20  # candidates; more than this are shared out among the workers
QUOTE = "contracts.quote"
CURVES = "delivery.curves"


@handles(RECOMPUTE)
def recompute(progress: Progress) -> None:
    book = current_book()
    if not Snapshot.objects.filter(revision__gte=book.publisher.revision).exists():
        store_snapshot(book)
    if book.contracts:
        enqueue_when_quiet(CURVES)
    # Whoever has just entered a contract is waiting for its quote.
    unquoted = unquoted_candidates(book.publisher.revision).order_by("-updated_at")
    ids = list(unquoted.values_list("pk", flat=True))
    Job.objects.filter(name=QUOTE, status=Job.Status.WAITING).delete()
    for first in range(BATCH, len(ids), BATCH):
        enqueue(QUOTE, ids=ids[first : first + BATCH])
    _quote(book, ids[:BATCH], progress)


@handles(QUOTE)
def quote_batch(progress: Progress, ids: list[int]) -> None:
    _quote(current_book(), ids, progress)


def _quote(book: Book, ids: list[int], progress: Progress) -> None:
    unquoted = unquoted_candidates(book.publisher.revision).filter(pk__in=ids)
    for done, contract in enumerate(unquoted.order_by("-updated_at")):
        if Publisher.load().revision != book.publisher.revision:
            return  # that change has asked for a recomputation of its own
        progress(done / len(ids))
        if contract.is_sponsorship:  # a candidate's expected count follows the forecast
            unchanged = Contract.objects.filter(pk=contract.pk, version=contract.version)
            contract.expect(expected_count(book, contract.terms))
            unchanged.update(goal=contract.goal, cpm=contract.cpm)
        store_quote(book, contract, quote_contract(book, contract))


@handles("contracts.detail")
def quote_in_detail(progress: Progress, pk: int) -> None:
    book = current_book()
    contract = fresh(pk)
    if is_quotable(contract, book.publisher):
        figures = quote_contract(book, contract)
        store_quote(book, contract, figures)
        store_quote(book, contract, figures, detail_of(book, contract))


@handles("contracts.requote", queue="slow")
def quote_again(progress: Progress, pk: int) -> None:
    book, contract = current_book(), fresh(pk)
    if is_quotable(contract, book.publisher) and not is_current(contract, book.publisher):
        store_quote(book, contract, quote_contract(book, contract))


@handles("contracts.best_set", queue="slow")
def find_best_set(progress: Progress, pk: int) -> None:
    run_search(pk, progress)


on_tick(delete_old_drafts)
on_tick(warn_of_lapsing_holds)


@on_tick
def keep_current() -> None:
    """Notices a new day and lapsed holds, and tries again after a recomputation that failed."""
    quoting = Job.objects.filter(name=QUOTE, status__in=Job.OPEN)
    if not Freshness.of(caught_up()).current and not quoting.exists():
        enqueue_unless_failing(RECOMPUTE)
