"""The books to measure on."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import generator
from benchmarks.generator import Size
from benchmarks.public_data import USAGOV
from benchmarks.speed.shapes import Book, flight
from gdplanner.engine.terms import Demand
from gdplanner.engine.traffic import Supply
from gdplanner.tables.traffic import TrafficOptions, read_traffic


class Files(NamedTuple):
    forecast: Path
    contracts: Path
    candidates: Path


@dataclass
class Library:
    data: Path
    scratch: Path

    def size(self, name: str) -> Size:
        return generator.SIZES[name]

    def book(self, size: Size, seed: int, candidates: int = 10, **options: float) -> Book:
        """The book that `files` writes. The engine takes sizes that the commands refuse."""
        count = size.contracts + candidates
        made = generator.generate(seed, size._replace(contracts=count), **options)
        terms = made.goal, made.match, made.start, made.days, made.even
        demands = [
            Demand(int(goal), match, first, first + days - 1, 1.25 / days if even else math.inf)
            for goal, match, first, days, even in zip(*terms, strict=True)
        ]
        return Book(made.supply, demands[: size.contracts], demands[size.contracts :])

    def files(self, size: Size, seed: int, candidates: int = 10) -> Files:
        """It starts in a week, so that a server counts all of it."""
        folder = self.scratch / "-".join(map(str, ("book", *size, seed, candidates)))
        if not folder.exists():
            first_day = datetime.now(UTC).date() + timedelta(7)
            generator.write(folder, seed, size, candidates, first_day)
        return Files(folder / "forecast.csv", folder / "contracts.csv", folder / "candidates.csv")

    def usagov(self, seed: int, contracts: int = 500) -> Book:
        """Generated contracts on real traffic, which is sparse and very uneven."""
        supply, rng = self._usagov, np.random.default_rng(seed)
        codes, weights = supply.segments.codes, supply.counts.sum(axis=0)
        mean_day, demands = weights.sum() / supply.days, []
        for _ in range(contracts + 10):
            # Advertisers ask for the values of a few likely visitors.
            visitors = rng.choice(len(codes), rng.integers(1, 5), p=weights / weights.sum())
            match = np.ones(len(codes), np.bool_)
            for attribute in rng.choice(codes.shape[1], rng.integers(1, 3), replace=False):
                match &= np.isin(codes[:, attribute], codes[visitors, attribute])
            reach = weights[match].sum() / weights.sum()
            daily = 4 * mean_day * math.sqrt(reach) / contracts
            demands.append(flight(rng, match, supply.days, daily))
        return Book(supply.counts, demands[:contracts], demands[contracts:])

    @cached_property
    def _usagov(self) -> Supply:
        return read_traffic(self.data / USAGOV, USAGOV.name, TrafficOptions()).traffic.as_supply()
