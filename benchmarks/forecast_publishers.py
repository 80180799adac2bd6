"""Generated publishers, each with something in its traffic that forecasters get wrong."""

import itertools
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.random import Generator

from gdplanner.engine.arrays import Floats
from gdplanner.engine.segments import Segments
from gdplanner.engine.traffic import Traffic


@dataclass(frozen=True)
class Publisher:
    days: int
    daily: float  # impressions
    values: tuple[int, ...] = (6, 3, 5)  # of each attribute
    weekend: float = 0.75  # of a working day
    noise: float = 0.05  # from day to day, and half of it carries over to the next
    drift: float = 0.02  # a random walk, in a week
    season: float = 0.0  # the size of the yearly wave
    growth: float = 0.0  # in a year
    spikes: float = 0.01  # the share of days on which one starts
    outages: float = 0.005  # likewise
    churn: float = 0.05  # the share of segments that appear or vanish
    shifts: float = 0.0  # the share of days on which the level jumps, by about 25%
    spike_size: float = 0.5  # the mean, in logarithms


PUBLISHERS = {
    "blog": Publisher(150, 400, noise=0.1, spikes=0.02),
    "sparse": Publisher(200, 300, values=(25, 4, 10)),
    "young": Publisher(70, 20_000, growth=0.8),
    "steady": Publisher(180, 500_000, drift=0.003, spikes=0, outages=0, churn=0),
    "tiny": Publisher(120, 60, values=(3, 2), noise=0, drift=0, spikes=0, outages=0, churn=0),
    "trade": Publisher(500, 30_000, weekend=0.25, season=0.12),
    "news": Publisher(300, 2_000_000, noise=0.12, spikes=0.04, weekend=0.9),
    "seasonal": Publisher(900, 200_000, season=0.3, weekend=1.3),
    "wandering": Publisher(600, 200_000, drift=0.05),
    "shrinking": Publisher(300, 100_000, growth=-0.5, churn=0.2),
}

# Far less steady than either public set.
VOLATILE = {
    "spiky": Publisher(400, 1_000_000, noise=0.15, drift=0.04, spikes=0.05, spike_size=0.8),
    "shifting": Publisher(400, 1_000_000, values=(8, 3, 4), shifts=0.012, churn=0.15),
    "drifting": Publisher(200, 100_000, values=(12, 4), noise=0.1, drift=0.1, shifts=0.005),
}


def generate(publisher: Publisher, seed: int) -> Traffic:
    rng = np.random.default_rng(seed)
    rows = itertools.product(*([f"v{n}" for n in range(size)] for size in publisher.values))
    segments, _ = Segments.gather([f"a{n}" for n in range(len(publisher.values))], rows)
    first = date(2022, 1, 1) + timedelta(int(rng.integers(365)))
    dates = [first + timedelta(day) for day in range(publisher.days)]

    # Everything moves all traffic, each attribute value and each segment, by less at each step.
    logs = _movements(publisher, dates, 1, rng) + _movements(
        publisher, dates, len(segments), rng, scale=0.5
    )
    shares = rng.lognormal(0, 0.5, len(segments))
    for codes, size in zip(segments.codes.T, publisher.values, strict=True):
        logs += _movements(publisher, dates, size, rng, scale=0.5)[:, codes]
        shares /= 1 + codes
    logs += (
        _calendar(publisher, dates)[:, np.newaxis]
        * rng.uniform(0.6, 1.4, 3)[segments.codes[:, 1] % 3]
    )
    logs += np.log1p(publisher.growth) * np.arange(publisher.days)[:, np.newaxis] / 365

    rates = publisher.daily * shares / shares.sum() * np.exp(logs)
    rates *= _alive(publisher, len(segments), rng)
    for start in np.flatnonzero(rng.random(publisher.days) < publisher.outages):
        rates[start : start + rng.integers(1, 4)] *= rng.uniform(0, 0.5)
    return Traffic(segments, tuple(dates), rng.poisson(rates).astype(np.float64))


def _movements(
    publisher: Publisher, dates: list[date], width: int, rng: Generator, scale: float = 1.0
) -> Floats:
    shape = len(dates), width
    noise = rng.normal(0, publisher.noise, shape)
    noise += (rng.random(shape) < publisher.spikes) * rng.exponential(publisher.spike_size, shape)
    for day in range(1, len(dates)):
        noise[day] += noise[day - 1] / 2
    walk = rng.normal(0, publisher.drift / np.sqrt(7), shape).cumsum(axis=0)
    if publisher.shifts:
        walk += ((rng.random(shape) < publisher.shifts) * rng.laplace(0, 0.25, shape)).cumsum(
            axis=0
        )
    week = rng.normal(0, 0.04, (7, width))[[day.weekday() for day in dates]]
    angle = 2 * np.pi * np.array([[day.timetuple().tm_yday] for day in dates]) / 365.25
    waves = sum(np.sin(n * angle + rng.uniform(0, 7, width)) / n for n in (1, 2, 4))
    movements: Floats = scale * (noise + walk + week + scale * publisher.season * waves)
    return movements


def _calendar(publisher: Publisher, dates: list[date]) -> Floats:
    """Holidays are like weekends. One of them is a national day that no calendar here lists."""
    holidays = {(1, 1), (5, 1), (6, 12), (12, 25), (12, 26)}
    off = [day.weekday() >= 5 or (day.month, day.day) in holidays for day in dates]
    return np.where(off, np.log(publisher.weekend), 0)


def _alive(publisher: Publisher, segments: int, rng: Generator) -> Floats:
    after = np.arange(publisher.days)[:, np.newaxis] >= rng.integers(publisher.days, size=segments)
    changes, appears = rng.random(segments) < publisher.churn, rng.random(segments) < 0.5
    return np.where(changes, after == appears, 1.0)
