"""Seeded books to measure on: python -m benchmarks.generator small|medium|large FOLDER [SEED]."""

import argparse
import csv
import itertools
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gdplanner.engine.arrays import Flags, Floats

ATTRIBUTES = ("country", "device", "gender", "age", "section")
FIRST_DAY = date(2031, 3, 1)

Whole = NDArray[np.int64]


class Size(NamedTuple):
    contracts: int
    values: tuple[int, ...]  # of each attribute
    days: int


SIZES = {
    "small": Size(200, (20, 3, 2, 6), 90),
    "medium": Size(500, (20, 3, 2, 6, 4), 180),
    "large": Size(2000, (50, 3, 2, 6, 6), 365),
}


@dataclass(frozen=True, eq=False)
class Generated:
    grid: Whole  # [segment, attribute] -> value
    supply: Floats  # [day, segment]
    match: Flags  # [contract, segment]
    targeting: list[str]
    start: Whole
    days: Whole
    goal: Whole
    even: Flags


def generate(
    seed: int, size: Size, *, daily: float = 1e7, fill: float = 0.6, holes: float = 0.0
) -> Generated:
    """tests/benchmark_books.json depends on the order of the random draws."""
    rng, (contracts, values, days) = np.random.default_rng(seed), size
    weights = [1 / np.arange(1, count + 1) ** 1.1 for count in values]
    shares = [weight / weight.sum() for weight in weights]
    grid = np.array(list(itertools.product(*map(range, values))))
    mix = np.prod([share[grid[:, at]] for at, share in enumerate(shares)], 0)
    mix *= rng.lognormal(0, 0.3, len(grid))
    mix /= mix.sum()
    week, shape = 1 + 0.15 * np.sin(np.arange(days) * 2 * np.pi / 7), (days, len(grid))
    supply: Floats = np.rint(np.outer(week * daily, mix) * rng.lognormal(0, 0.05, shape))
    supply *= rng.random(shape) >= holes

    audiences = [_audience(rng, grid, shares) for _ in range(contracts)]
    match, texts = np.array([flags for flags, _ in audiences]), [text for _, text in audiences]
    lengths = rng.choice([7, 14, 30, 60, 90], contracts, p=[0.2, 0.25, 0.35, 0.1, 0.1]).clip(
        0, days
    )
    start = (rng.random(contracts) * (days - lengths + 1)).astype(np.int64)
    running = contracts * lengths.mean() / days
    crowded = (grid[:, 0] == 1) | (grid[:, 1] == 2)  # the audiences that advertisers crowd into
    premium = 1 + 4 * (match @ (mix * crowded) > 0.9 * (match @ mix))
    appetite = (match @ mix) ** 0.5 * premium * rng.lognormal(0, 0.7, contracts)
    goal = (appetite * lengths * daily * fill / running).astype(np.int64) + 1
    return Generated(grid, supply, match, texts, start, lengths, goal, rng.random(contracts) < 0.8)


def _audience(rng: np.random.Generator, grid: Whole, shares: list[Floats]) -> tuple[Flags, str]:
    match, rules = np.ones(len(grid), np.bool_), []
    count = min(len(shares), rng.choice(4, p=[0.05, 0.3, 0.4, 0.25]))
    for at in rng.choice(len(shares), count, replace=False):
        known = len(shares[at])
        wanted = rng.integers(1, max(2, known // 3 + 1))
        values = rng.choice(known, wanted, replace=False, p=shares[at])
        negated = rng.random() < 0.1
        match &= np.isin(grid[:, at], values) != negated
        names = "|".join(_label(at, value) for value in values)
        rules.append(f"{ATTRIBUTES[at]}{'!=' if negated else '='}{names}")
    return match, "; ".join(rules)


def _label(attribute: int, value: int) -> str:
    return f"{ATTRIBUTES[attribute][0]}{value}"


def write(
    folder: Path, seed: int, size: Size, candidates: int = 10, first_day: date = FIRST_DAY
) -> None:
    """Writes forecast.csv, contracts.csv and candidates.csv."""
    count = size.contracts + candidates
    book = generate(seed, size._replace(contracts=count))
    folder.mkdir(parents=True, exist_ok=True)
    _write_forecast(folder / "forecast.csv", book, first_day)
    _write_contracts(folder / "contracts.csv", book, range(size.contracts), first_day)
    _write_contracts(folder / "candidates.csv", book, range(size.contracts, count), first_day)


def _write_forecast(path: Path, book: Generated, first_day: date) -> None:
    keys = [",".join(itertools.starmap(_label, enumerate(row))) for row in book.grid]
    with path.open("w") as file:
        file.write(f"date,{','.join(ATTRIBUTES[: book.grid.shape[1]])},impressions\n")
        for index, counts in enumerate(book.supply.tolist()):
            day = first_day + timedelta(index)
            file.writelines(f"{day},{key},{int(n)}\n" for key, n in zip(keys, counts, strict=True))


def _write_contracts(path: Path, book: Generated, rows: Iterable[int], first_day: date) -> None:
    with path.open("w", newline="") as file:
        sheet = csv.writer(file, lineterminator="\n")
        sheet.writerow(["name", "advertiser", "goal", "start", "end", "pacing", "cpm", "targeting"])
        for row in rows:
            start = first_day + timedelta(int(book.start[row]))
            end = start + timedelta(int(book.days[row]) - 1)
            names = f"line-{row}", f"advertiser-{row % 40}"
            pacing, cpm = "even" if book.even[row] else "asap", f"{4 + row % 9}.50"
            sheet.writerow([*names, book.goal[row], start, end, pacing, cpm, book.targeting[row]])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", choices=SIZES)
    parser.add_argument("folder", type=Path)
    parser.add_argument("seed", type=int, nargs="?", default=1)
    options = parser.parse_args()
    write(options.folder, options.seed, SIZES[options.size])
