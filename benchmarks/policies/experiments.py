"""How much traffic each policy consumes, as a ratio to the offline optimum."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from benchmarks.policies import books
from benchmarks.policies.measure import Figures, Maker, Sample, Table, measure, progress, score
from gdplanner.engine.policies.registry import POLICIES

EVERY_POLICY = [name for name in POLICIES if name != "optimal-online"]
IN_THE_PAPER = ["adaptive", "flow-greedy", "hwm", "degree-greedy", "probability-greedy", "random"]
SHARES = "uniform", "gaussian"


def degrees(sample: Sample) -> Iterator[Table]:
    makers: dict[str, Maker] = {
        f"{shares}, {degree}": partial(books.papers, shares=shares, degree=degree)
        for shares, degree in product(SHARES, (5, 10, 15, 20, 25))
    }
    found = measure(makers, EVERY_POLICY, sample, "degrees")
    yield _table(f"Mean ratio by shares and degree ({sample})", found, "{0.ratio:.4f}")
    yield _table("Worst ratio on any sequence", found, "{0.worst_ratio:.3f}")
    yield _table("Undelivered after Z_flow visits", found, "{0.undelivered:.2%}")


def exposures(sample: Sample) -> Iterator[Table]:
    makers: dict[str, Maker] = {
        f"{shares}, {degree}, 100–{most:,}": partial(
            books.papers, shares=shares, degree=degree, goals=(100, most)
        )
        for shares, degree, most in product(SHARES, (5, 10), (2500, 5000, 10_000, 20_000))
    }
    found = measure(makers, IN_THE_PAPER, sample, "exposures")
    title = f"Mean and worst ratio by shares, degree and goals ({sample})"
    yield _table(title, found, "{0.ratio:.4f} ({0.worst_ratio:.3f})")


def kinds(sample: Sample) -> Iterator[Table]:
    makers: dict[str, Maker] = {
        "crowded": books.crowded,
        "many crowds": books.many_crowds,
        "nested": books.nested,
        "attribute-targeted": books.attribute_targeted,
        "gaussian, 10, three slots": lambda rng: replace(
            books.papers(rng, shares="gaussian", degree=10), slots=3
        ),
    }
    found = measure(makers, EVERY_POLICY, sample, "kinds")
    yield _table(f"Mean ratio by kind of book ({sample})", found, "{0.ratio:.4f}")


def robustness(sample: Sample) -> Iterator[Table]:
    """Theorem 3: a share error of δ costs at most a factor of about (1 + δ) / (1 − δ)."""
    names, errors = ["adaptive", "flow-greedy"], (0, 0.05, 0.1, 0.2, 0.4)
    consumed = np.zeros((len(errors), sample.graphs, len(names)))
    for row, seed in progress(product(range(len(errors)), range(sample.graphs)), "robustness"):
        rng = np.random.default_rng(seed)
        truth = books.papers(rng, shares="uniform", degree=10, goals=(100, 2500))
        forecast = books.misjudged(truth, errors[row], rng)
        scores = score(forecast, names, seed, sample.sequences, truth.shares)
        consumed[row, seed] = [scores[name].consumed for name in names]
    rows = {
        f"δ = {error}": [
            *(f"{column.mean():.4f} ({column.max():.3f})" for column in cost.T),
            f"{(1 + error) / (1 - error):.3f}",
        ]
        for error, cost in zip(errors[1:], consumed[1:] / consumed[0], strict=True)
    }
    title = f"Consumed with wrong shares over consumed with right ones: mean and worst ({sample})"
    yield Table(title, [*names, "Theorem 3"], rows)


def _table(title: str, found: dict[str, dict[str, Figures]], cell: str) -> Table:
    rows = {setting: list(map(cell.format, row.values())) for setting, row in found.items()}
    return Table(title, list(next(iter(found.values()))), rows)
