from datetime import date, timedelta

import numpy as np

from gdplanner.engine.forecast.model import forecast
from gdplanner.engine.segments import Segments
from gdplanner.engine.traffic import Traffic

LAST_DAY = date(2026, 10, 25)  # a Sunday, far from any holiday
WEEK = np.array([1.2, 1.2, 1.2, 1.2, 1.2, 0.5, 0.5])


def dates_until(days, last=LAST_DAY):
    return tuple(last - timedelta(back) for back in reversed(range(days)))


def rates(days, levels=(10_000,), last=LAST_DAY):
    """An office week, by [day, segment]."""
    return np.outer(WEEK[[day.weekday() for day in dates_until(days, last)]], levels)


def noisy(rates, seed=0, noise=0.02):
    rng = np.random.default_rng(seed)
    return rng.poisson(rates * rng.lognormal(0, noise, rates.shape)).astype(float)


def traffic(counts, last=LAST_DAY):
    """Each segment has its own `id`, and even and odd ones share a `side`."""
    rows = [(f"s{n}", "ab"[n % 2]) for n in range(counts.shape[1])]
    return Traffic(Segments.gather(["id", "side"], rows)[0], dates_until(len(counts), last), counts)


def without(history, rows):
    dates = np.delete(np.array(history.dates), rows)
    return Traffic(history.segments, tuple(dates), np.delete(history.counts, rows, axis=0))


def ahead(history, days=28, **options):
    return forecast(history, history.dates[-1] + timedelta(1), days, **options)


def levels(counts):
    """Each segment's mean over the next four weeks."""
    return ahead(traffic(counts)).counts.mean(axis=0)
