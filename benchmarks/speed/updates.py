"""Updating a plan against solving it again, and how many candidates a change reaches."""

from collections.abc import Iterator
from statistics import median
from unittest.mock import patch

import numpy as np

from benchmarks.policies.measure import Table, progress
from benchmarks.speed.measure import agree, duration, on_processor
from benchmarks.speed.settings import Settings
from benchmarks.speed.shapes import Book
from gdplanner.engine import requote
from gdplanner.engine.plan import solve
from gdplanner.engine.quote import quote
from gdplanner.engine.update import updated

CHANGES = 6


def updates(settings: Settings) -> Iterator[Table]:
    rows = {
        f"medium, seed {seed}": _change(settings.book("medium", seed), np.random.default_rng(seed))
        for seed in progress(settings.seeds, "updates")
    }
    columns = "a fresh plan", "a cancellation", "a booking", "candidates reached"
    yield Table("Updates (medians)", columns, rows)


def _change(book: Book, rng: np.random.Generator) -> list[str]:
    """Cancels a contract and books it again, in turn."""
    plan, requoter, fresh, warm = solve(book.supply, book.demands), requote.Requoter(), [], []
    with patch.object(requote, "quote", wraps=quote) as solved:
        for candidate in book.candidates:
            requoter.quote(plan, candidate)
        solved.reset_mock()
        for gone in rng.choice(len(book.demands), CHANGES // 2, replace=False):
            for demands in (book.demands[:gone] + book.demands[gone + 1 :], book.demands):
                fresh.append(on_processor(lambda d: solve(book.supply, d).loads, demands))
                seconds, plan = on_processor(updated, plan, book.supply, demands)
                warm.append(seconds)
                agree("updated and fresh loads", plan.loads, fresh[-1].result, within=1e-6)
                for candidate in book.candidates:
                    requoter.quote(plan, candidate)
        reached = solved.call_count / (CHANGES * len(book.candidates))
    times = [run.seconds for run in fresh], warm[::2], warm[1::2]
    return [*(duration(median(seconds)) for seconds in times), f"{reached:.0%}"]
