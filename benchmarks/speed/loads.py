"""All the loads of a book: gdplanner against OR-Tools, in time and memory."""

import sys
from collections.abc import Iterator
from statistics import fmean

from benchmarks.policies.measure import Table, progress
from benchmarks.public_data import USAGOV
from benchmarks.speed.measure import against, agree, apart, duration
from benchmarks.speed.settings import Settings
from benchmarks.speed.solvers import gdplanner_loads, plan_and_quote, z_flow

TARGET, QUOTE_TARGET = 50, 1000


def loads(settings: Settings) -> Iterator[Table]:
    names = ["small", "usagov", "medium"]
    if not (path := settings.library.data / USAGOV).exists():
        print(f"Real traffic is left out: there is no {path}.", file=sys.stderr)
        names.remove("usagov")
    cases = [(name, seed) for name in names for seed in settings.seeds]
    yield _table(settings, cases)


def large(settings: Settings) -> Iterator[Table]:
    """On its own and on one seed, since OR-Tools needs minutes and most of a machine's memory."""
    seed = settings.seeds[0]
    yield _table(settings, [("large", seed)])
    ours = apart(plan_and_quote, settings.book("large", seed))[0].quote
    theirs = settings.baseline("large", seed)[0].seconds
    row = [duration(ours), duration(theirs), against(theirs / ours, QUOTE_TARGET)]
    title = f"A full quote on the large book (target: {QUOTE_TARGET:,} ×)"
    yield Table(title, ("median", "one OR-Tools plan", "faster"), {f"seed {seed}": row})


def _table(settings: Settings, cases: list[tuple[str, int]]) -> Table:
    rows = {
        f"{name}, seed {seed}": _compare(settings, name, seed)
        for name, seed in progress(cases, "loads")
    }
    columns = "book", "gdplanner", "OR-Tools", "faster", "gdplanner's memory", "OR-Tools' memory"
    return Table(f"All loads (target: {TARGET} × on the medium and large books)", columns, rows)


def _compare(settings: Settings, name: str, seed: int) -> list[str]:
    book, target = settings.book(name, seed), TARGET if name in ("medium", "large") else 0
    # Once on each side of OR-Tools, so that a change in the machine's load falls on both.
    before, memory = apart(gdplanner_loads, book)
    theirs, their_memory = settings.baseline(name, seed)
    after, _ = apart(gdplanner_loads, book)
    agree("the loads", before.result, theirs.result, within=1e-6)
    agree("z_flow", z_flow(book.supply, before.result), z_flow(book.supply, theirs.result))
    seconds = fmean((before.seconds, after.seconds))
    return [
        str(book),
        *map(duration, (seconds, theirs.seconds)),
        against(theirs.seconds / seconds, target),
        *(f"{peak:.2f} GB" for peak in (memory, their_memory)),
    ]
