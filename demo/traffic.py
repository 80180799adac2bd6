"""Two years of made-up traffic for a news site."""

import itertools
from datetime import date, timedelta

import numpy as np

from gdplanner.engine.segments import Segments
from gdplanner.engine.traffic import Traffic

DAYS = 730
DAILY = 9_000_000

SHARES = {
    "country": {"US": 0.52, "GB": 0.17, "CA": 0.11, "DE": 0.09, "AU": 0.07, "FR": 0.04},
    "device": {"mobile": 0.62, "desktop": 0.31, "tablet": 0.07},
    "age": {"18-24": 0.16, "25-34": 0.29, "35-54": 0.35, "55+": 0.20},
    "ad_unit": {
        "Home": 0.12,
        "News » World": 0.12,
        "News » Politics": 0.14,
        "Sports » Football": 0.16,
        "Sports » Tennis": 0.08,
        "Lifestyle": 0.17,
        "Finance » Markets": 0.07,
        "Finance » Savings": 0.05,
        "Travel": 0.09,
    },
}
# How many visitors saw how many ads.
FREQUENCIES = (
    *(("day", 1, 900_000), ("day", 4, 800_000), ("day", 14, 350_000)),
    *(("week", 2, 3_150_000), ("week", 14, 1_600_000), ("week", 70, 490_000)),
)
_LEANINGS = {
    ("Sports", "25-34"): 1.4,
    ("Lifestyle", "35-54"): 1.4,
    ("Finance", "desktop"): 1.6,
    ("18-24", "mobile"): 1.3,
    ("55+", "tablet"): 1.8,
}
_ON_WEEKENDS = {"Finance": 0.55, "desktop": 0.7, "Sports": 1.45, "tablet": 1.2}
_BUSIEST_DAY = {"Sports": (300, 0.18), "Travel": (170, 0.25), "Lifestyle": (345, 0.12)}  # and by


def section(ad_unit: str) -> str:
    return ad_unit.partition(" » ")[0]


def history(today: date, rng: np.random.Generator) -> Traffic:
    rows = list(itertools.product(*SHARES.values()))
    dates = tuple(today - timedelta(back) for back in range(DAYS, 0, -1))
    weekend = np.array([day.weekday() >= 5 for day in dates])
    day_of_year = np.array([day.timetuple().tm_yday for day in dates])

    means = np.ones((DAYS, len(rows)))
    for column, row in enumerate(rows):
        size = np.prod([shares[value] for shares, value in zip(SHARES.values(), row, strict=True)])
        row = (*row[:-1], section(row[-1]))
        size *= np.prod([lean for pair, lean in _LEANINGS.items() if set(pair) <= set(row)])
        means[weekend, column] = np.prod([_ON_WEEKENDS.get(value, 1.0) for value in row])
        peak, swing = _BUSIEST_DAY.get(row[-1], (0, 0.0))
        means[:, column] *= size * (1 + swing * np.cos(2 * np.pi * (day_of_year - peak) / 365))

    growth = np.linspace(0.9, 1, DAYS) * rng.lognormal(0, 0.035, DAYS)
    means *= growth[:, np.newaxis] * rng.lognormal(0, 0.05, means.shape)
    counts = rng.poisson(means * DAILY / means[-28:].sum(axis=1).mean()).astype(np.float64)
    return Traffic(Segments.gather(list(SHARES), rows)[0], dates, counts)
