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
    "gender": {"female": 0.49, "male": 0.51},
    "age": {"18-24": 0.16, "25-34": 0.29, "35-54": 0.35, "55+": 0.20},
    "section": {"news": 0.38, "sports": 0.24, "lifestyle": 0.17, "finance": 0.12, "travel": 0.09},
}
_LEANINGS = {
    ("sports", "male"): 1.4,
    ("lifestyle", "female"): 1.4,
    ("finance", "desktop"): 1.6,
    ("18-24", "mobile"): 1.3,
    ("55+", "tablet"): 1.8,
}
_ON_WEEKENDS = {"finance": 0.55, "desktop": 0.7, "sports": 1.45, "tablet": 1.2}
_BUSIEST_DAY = {"sports": (300, 0.18), "travel": (170, 0.25), "lifestyle": (345, 0.12)}  # and by


def history(today: date, rng: np.random.Generator) -> Traffic:
    rows = list(itertools.product(*SHARES.values()))
    dates = tuple(today - timedelta(back) for back in range(DAYS, 0, -1))
    weekend = np.array([day.weekday() >= 5 for day in dates])
    day_of_year = np.array([day.timetuple().tm_yday for day in dates])

    means = np.ones((DAYS, len(rows)))
    for column, row in enumerate(rows):
        size = np.prod([shares[value] for shares, value in zip(SHARES.values(), row, strict=True)])
        size *= np.prod([lean for pair, lean in _LEANINGS.items() if set(pair) <= set(row)])
        means[weekend, column] = np.prod([_ON_WEEKENDS.get(value, 1.0) for value in row])
        peak, swing = _BUSIEST_DAY.get(row[-1], (0, 0.0))
        means[:, column] *= size * (1 + swing * np.cos(2 * np.pi * (day_of_year - peak) / 365))

    growth = np.linspace(0.9, 1, DAYS) * rng.lognormal(0, 0.035, DAYS)
    means *= growth[:, np.newaxis] * rng.lognormal(0, 0.05, means.shape)
    counts = rng.poisson(means * DAILY / means[-28:].sum(axis=1).mean()).astype(np.float64)
    return Traffic(Segments.gather(list(SHARES), rows)[0], dates, counts)
