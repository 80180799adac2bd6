"""A chance is a share of the scenarios, and claims no more than they can show."""

import math

SAFE = 0.9  # a lower chance is worth a warning


def chance_of(hits: int, scenarios: int) -> float:
    """Never 1: the next scenario might have been the one to fail."""
    return round(min(hits, scenarios - 1) / scenarios, 4)


def in_words(chance: float) -> str:
    """Such as “about a 9 in 10 chance”. It is rounded down."""
    tenths = min(9, math.floor(10 * chance + 1e-9))
    if not tenths:
        return "less than a 1 in 10 chance"
    return f"about {'an' if tenths == 8 else 'a'} {tenths} in 10 chance"
