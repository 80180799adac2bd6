"""Forecast error and the coverage of the 80% range, from rolling origins.

    python -m benchmarks.forecast_accuracy [--data FOLDER] [--seeds N]

The public data sets are read from FOLDER, and passed over if they are not there.
"""

import argparse
import statistics
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from tqdm import tqdm

from benchmarks import public_data
from benchmarks.forecast_publishers import PUBLISHERS, generate
from gdplanner.engine.arrays import Floats
from gdplanner.engine.counts import cells
from gdplanner.engine.forecast.backtest import backtest
from gdplanner.engine.forecast.margin import suggested_margin
from gdplanner.engine.forecast.model import forecast
from gdplanner.engine.forecast.ranges import value_ranges
from gdplanner.engine.traffic import Traffic
from gdplanner.tables.traffic import read_traffic

# For each file, the days of history at each origin.
PUBLIC = {
    "usagov/agency_browser_os_daily.csv": [42, 49, 56, 62],
    "itwiki/access_referrer_daily.csv": list(range(420, 921, 50)),
}
# No constant of the model was chosen by these.
HELD_OUT = {
    "usagov/agency_browser_os_daily.csv": [35, 40, 44, 47, 51, 58, 60],
    "itwiki/access_referrer_daily.csv": list(range(409, 970, 17)),
}
NEAR_WEEKS, FAR_WEEKS = 4, 26
MEAN_RATIO, WORST_RATIO, COVERAGE = 0.70, 1.03, (0.7, 0.9)

Case = tuple[Traffic, int]  # with the days of history


def measure(traffic: Traffic, origin: int) -> dict[str, float]:
    segments = traffic.segments
    history = Traffic(segments, traffic.dates[:origin], traffic.counts[:origin])
    weeks = min((len(traffic.dates) - origin) // 7, FAR_WEEKS)
    supply, trials = forecast(history, traffic.dates[origin], 7 * weeks), backtest(history)
    expected, actual = by_week(supply.counts, weeks), by_week(cells(traffic.counts[origin:]), weeks)
    near = slice(NEAR_WEEKS)
    # Over a whole week, the mean of the last four same weekdays is a quarter of the last 28 days.
    baseline = history.counts[-28:].sum(axis=0) / 4
    margin = suggested_margin(trials, segments)

    inside, sold, safe = [], 0.0, 0.0
    for attribute in range(len(segments.attributes)):
        ranges = value_ranges(supply, trials, attribute)
        counted = segments.sum_by_value(attribute, actual)
        # A value that has no traffic, and is forecast to have none, would be a free hit.
        hit = (ranges.low <= counted) & (counted <= ranges.high)
        inside.append(np.ma.masked_array(hit, counted + ranges.expected == 0))
        if margin is not None:
            flights = ranges.expected[near].sum(axis=0)
            sold += flights.sum()
            safe += flights[counted[near].sum(axis=0) >= (1 - margin) * flights].sum()
    hits = np.ma.hstack(inside)
    return {
        "actual": actual[near].sum(),
        "expected": expected[near].sum(),
        "error": np.abs(expected - actual)[near].sum(),
        "baseline": np.abs(baseline - actual)[near].sum(),
        "near hits": hits[near].filled(False).sum(),
        "near": hits[near].count(),
        "far hits": hits[NEAR_WEEKS:].filled(False).sum(),
        "far": hits[NEAR_WEEKS:].count(),
        "sold": sold,
        "safe": safe,
    }


def by_week(table: Floats, weeks: int) -> Floats:
    sums: Floats = table[: 7 * weeks].reshape(weeks, 7, -1).sum(axis=1)
    return sums


def total(cases: Iterable[Case], name: str) -> dict[str, float]:
    sums: dict[str, float] = defaultdict(float)
    for traffic, origin in tqdm(cases, name, leave=False, disable=None):
        for figure, value in measure(traffic, origin).items():
            sums[figure] += value
    return sums


def public_cases(folder: Path, files: dict[str, list[int]] = PUBLIC) -> dict[str, list[Case]]:
    cases = {}
    for name, origins in files.items():
        if (folder / name).exists():
            traffic = read_traffic(folder / name, name).traffic
            cases[Path(name).parent.name] = [(traffic, origin) for origin in origins]
    return cases


def generated_cases(seeds: int) -> dict[str, list[Case]]:
    cases = {}
    for name, publisher in PUBLISHERS.items():
        origins = np.linspace(publisher.days // 2, publisher.days - 28, 4).astype(int).tolist()
        histories = [generate(publisher, seed) for seed in range(seeds)]
        cases[name] = [(traffic, origin) for traffic in histories for origin in origins]
    return cases


def report(title: str, cases: dict[str, list[Case]]) -> None:
    print(f"\n{title:<11} error  4-week mean  ratio    bias  in range  weeks 5-26  within margin")
    ratios, covered = [], []
    for name, found in cases.items():
        sums = total(found, name)
        ratios.append(sums["error"] / sums["baseline"])
        covered.append(sums["near hits"] / sums["near"])
        print(
            f"{name:<11}{sums['error'] / sums['actual']:6.3f}"
            f"{sums['baseline'] / sums['actual']:13.3f}{ratios[-1]:7.3f}"
            f"{sums['expected'] / sums['actual'] - 1:+8.1%}{covered[-1]:10.0%}"
            f"{sums['far hits'] / sums['far']:12.0%}{sums['safe'] / sums['sold']:15.0%}"
        )
    mean, (least, most) = statistics.geometric_mean(ratios), COVERAGE
    targets = {
        f"geometric mean of ratios {mean:.3f}, at most {MEAN_RATIO}": mean <= MEAN_RATIO,
        f"worst ratio {max(ratios):.3f}, at most {WORST_RATIO}": max(ratios) <= WORST_RATIO,
        f"in range {min(covered):.0%} to {max(covered):.0%}, within {least:.0%} to {most:.0%}": (
            least <= min(covered) and max(covered) <= most
        ),
    }
    for target, met in targets.items():
        print("met:" if met else "MISSED:", target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--data", type=Path, default=public_data.FOLDER)
    parser.add_argument("--seeds", type=int, default=10, help="publishers of each generated kind")
    options = parser.parse_args()
    groups = {
        "Public": public_cases(options.data),
        "Held out": public_cases(options.data, HELD_OUT),
        "Generated": generated_cases(options.seeds),
    }
    for title, cases in groups.items():
        if cases:
            report(title, cases)


if __name__ == "__main__":
    main()
