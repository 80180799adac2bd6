"""What frequency caps and sponsorships cost the solver: python -m benchmarks.deal_shapes."""

import argparse
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks import public_data
from benchmarks.speed.books import Library
from benchmarks.speed.measure import duration, on_processor
from benchmarks.speed.shapes import Book
from gdplanner.engine.availability import availability
from gdplanner.engine.caps import FrequencyCap, Period
from gdplanner.engine.frequencies import Frequencies
from gdplanner.engine.plan import solve
from gdplanner.engine.quote import warm_up
from gdplanner.engine.terms import Demand

TARGET = 6
VISITORS = Frequencies(
    day=((1, 5200), (2, 2100), (3, 1100), (5, 800), (9, 400), (30, 90)),
    week=((1, 9000), (2, 4000), (4, 3000), (10, 2000), (40, 700), (200, 60)),
)
CAPS = (FrequencyCap(1), FrequencyCap(3), FrequencyCap(2, Period.WEEK))


def capped(demand: Demand, cap: FrequencyCap, book: Book) -> Demand:
    ends, limits = VISITORS.limits(cap.planned(7), book.supply.size)
    return replace(demand, class_ends=ends, class_limits=limits)


def with_deal_shapes(book: Book, seed: int) -> list[Demand]:
    """Every third line is capped, and the ten candidates become sponsorships."""
    rng = np.random.default_rng(seed)
    lines = [
        demand if index % 3 else capped(demand, CAPS[index // 3 % len(CAPS)], book)
        for index, demand in enumerate(book.demands)
    ]
    return lines + [replace(one, share=int(rng.choice([10, 20, 30]))) for one in book.candidates]


def plan_seconds(book: Book, demands: list[Demand]) -> float:
    return min(on_processor(lambda: solve(book.supply, demands).figures).seconds for _ in range(3))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    library = Library(public_data.FOLDER, Path(tempfile.gettempdir()))
    warm_up()
    print("| Seed | Plain | With deal shapes | Ratio | Capped `available` | `available_share` |")
    print("| --- | --- | --- | --- | --- | --- |")
    ratios = []
    for seed in range(1, options.seeds + 1):
        book = library.book(library.size("medium"), seed)
        demands = with_deal_shapes(book, seed)
        plain, shaped = plan_seconds(book, book.demands), plan_seconds(book, demands)
        ratios.append(shaped / plain)
        plan, some = solve(book.supply, demands), book.candidates[:3]
        asked = (
            [capped(one, CAPS[1], book) for one in some],
            [replace(one, share=1) for one in some],
        )
        waits = [median(on_processor(availability, plan, d).seconds for d in row) for row in asked]
        cells = [
            seed,
            duration(plain),
            duration(shaped),
            f"{ratios[-1]:.1f} ×",
            *map(duration, waits),
        ]
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
    if max(ratios) > TARGET:
        sys.exit(f"The target of {TARGET} × is missed.")


if __name__ == "__main__":
    main()
