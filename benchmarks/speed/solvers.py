"""Each side's work on one book. These are what `apart` runs."""

from statistics import median
from typing import NamedTuple

from benchmarks.speed import explicit
from benchmarks.speed.measure import Timed, agree, on_processor
from benchmarks.speed.shapes import Book
from gdplanner.engine.arrays import Floats
from gdplanner.engine.availability import availability
from gdplanner.engine.plan import solve
from gdplanner.engine.quote import loads_with, quote, warm_up


class Times(NamedTuple):
    plan: float
    availability: float
    quote: float


def gdplanner_loads(book: Book) -> Timed[Floats]:
    warm_up()
    return on_processor(lambda: solve(book.supply, book.demands).loads)


def or_tools_loads(book: Book) -> Timed[Floats]:
    return on_processor(explicit.loads, book.supply, book.demands)


def plan_and_quote(book: Book) -> Times:
    warm_up()
    seconds, plan = on_processor(solve, book.supply, book.demands)
    candidates = book.candidates[:3]
    times = Times(
        seconds,
        median(on_processor(availability, plan, one).seconds for one in candidates),
        median(on_processor(quote, plan, one).seconds for one in candidates),
    )
    warm = loads_with(plan, candidates[0])
    del plan  # or it would count towards the peak twice
    cold = solve(book.supply, [*book.demands, candidates[0]]).loads
    agree("warm and cold loads", warm, cold, within=1e-6)
    return times


def z_flow(supply: Floats, loads: Floats) -> float:
    return float(supply.sum(axis=1) @ loads.max(axis=1))
