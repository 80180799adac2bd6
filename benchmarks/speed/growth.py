"""Time and memory at ten times the usual size, and on books that are built to be hard."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np

from benchmarks.policies.measure import Table, progress
from benchmarks.speed.measure import apart, duration
from benchmarks.speed.settings import Settings
from benchmarks.speed.shapes import SHAPES, Book
from benchmarks.speed.solvers import plan_and_quote
from gdplanner import limits

HARD_TARGET = 5
HARD_SIZES = {
    "narrow": (5000, 2880, 180),
    "nested": (500, 2880, 180),
    "stairs": (1000, 1000, 30),
    "chain": (1000, 1001, 30),
}


def growth(settings: Settings) -> Iterator[Table]:
    usual = settings.library.size("medium")
    sizes = {
        "medium": usual,
        "10 × the contracts": usual._replace(contracts=10 * usual.contracts),
        "10 × the segments": usual._replace(values=(10 * usual.values[0], *usual.values[1:])),
        "10 × the days": usual._replace(days=10 * usual.days),
        "the most contracts allowed": usual._replace(contracts=limits.BOOK_CONTRACTS),
        "large": settings.library.size("large"),
    }
    book = partial(settings.library.book, seed=settings.seeds[0])
    yield _table("Growth", {name: partial(book, size) for name, size in sizes.items()})


def hard(settings: Settings) -> Iterator[Table]:
    library = settings.library
    for seed in settings.seeds:
        medium = partial(library.book, library.size("medium"), seed)
        books = {"medium": medium, "10 × the goals": partial(medium, fill=6)}
        for name, size in HARD_SIZES.items():
            books[name] = partial(SHAPES[name], np.random.default_rng(seed), *size)
        yield _table(f"Hard books, seed {seed} (target: {HARD_TARGET} × the medium plan)", books)


def _table(title: str, books: Mapping[str, Callable[[], Book]]) -> Table:
    """The first book is the medium one."""
    rows, usual = {}, 0.0
    for name in progress(books, title.lower()):
        book = books[name]()
        times, memory = apart(plan_and_quote, book)
        usual = usual or times.plan
        slowest = f"{max(times) / usual:.1f} ×"
        rows[name] = [str(book), *map(duration, times), slowest, f"{memory:.2f} GB"]
    columns = "all loads", "availability", "full quote", "slowest, in medium plans", "peak memory"
    return Table(title, ("book", *columns), rows)
