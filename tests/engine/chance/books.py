"""Small books with every kind of term, and scenarios for them."""

from dataclasses import replace
from datetime import date

import numpy as np

from gdplanner.engine.scenarios.draws import Scenarios
from gdplanner.engine.scenarios.errors import assumed_errors
from gdplanner.engine.segments import Segments
from gdplanner.engine.traffic import Supply
from tests.engine.books import random_book

FIRST = date(2031, 3, 1)


def scenarios_for(counts, error=0.15, count=20):
    segments, _ = Segments.gather(["id"], [[str(n)] for n in range(counts.shape[1])])
    return Scenarios(
        Supply(segments, FIRST, counts), assumed_errors(segments, FIRST, error), 1, count
    )


def shaped_book(seed, kind, *, days=9, segments=5, contracts=8):
    """In every other one, some lines have weekdays, a frequency cap or a share of voice."""
    supply, book, candidate = random_book(
        seed, kind, days=days, segments=segments, contracts=contracts
    )
    if not seed % 2:
        return supply, book, candidate
    shapes = [
        {"weekdays": 0b0011111},
        {"class_ends": np.array([0.3, 1.0]), "class_limits": np.array([1.0, 0.2])},
        {"share": 15},
        {},
    ]
    *book, candidate = (
        replace(demand, **shapes[(seed // 2 + place) % 4])
        for place, demand in enumerate([*book, candidate])
    )
    return supply, book, candidate
