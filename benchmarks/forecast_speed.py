"""How the time of a forecast grows with the number of segments, on two years of history.

    python -m benchmarks.forecast_speed

Times are also given against a yardstick from the same machine: sorting the history's table.
"""

import timeit
from collections.abc import Callable
from datetime import date, timedelta

import numpy as np

from gdplanner.engine.counts import cells
from gdplanner.engine.forecast.backtest import backtest
from gdplanner.engine.forecast.model import forecast
from gdplanner.engine.forecast.ranges import audience_ranges
from gdplanner.engine.segments import Segments
from gdplanner.engine.traffic import Traffic

SIZES = [(10, 10, 10), (25, 20, 20), (50, 10, 10, 10)]  # the values of each attribute
HISTORY_DAYS, HORIZON_DAYS = 730, 365
MOST_SORTS = 25


def history_of(values: tuple[int, ...]) -> Traffic:
    rng = np.random.default_rng(0)
    rows = ([str(code) for code in row] for row in np.ndindex(values))
    segments, _ = Segments.gather([f"a{n}" for n in range(len(values))], rows)
    counts = rng.poisson(rng.lognormal(2, 3, len(segments)), (HISTORY_DAYS, len(segments)))
    dates = tuple(date(2024, 1, 1) + timedelta(day) for day in range(HISTORY_DAYS))
    return Traffic(segments, dates, counts.astype(np.float64))


def seconds(call: Callable[[], object]) -> float:
    return min(timeit.repeat(call, number=1, repeat=3))


def measure(history: Traffic) -> float:
    """Prints a row, and returns the forecast's time in sorts."""
    first_day = history.dates[-1] + timedelta(1)
    sorting = seconds(lambda: np.sort(cells(history.counts), axis=0))
    forecasting = seconds(lambda: forecast(history, first_day, HORIZON_DAYS))
    start = timeit.default_timer()
    trials = backtest(history)
    backtesting = timeit.default_timer() - start
    supply, audience = forecast(history, first_day, HORIZON_DAYS), history.segments.codes[:, 0] < 3
    ranging = seconds(lambda: audience_ranges(supply, trials, audience))
    print(
        f"{len(history.segments):8,}{forecasting:9.2f} s{forecasting / sorting:10.1f}"
        f"{backtesting:9.1f} s{1000 * ranging:9.1f} ms"
    )
    return forecasting / sorting


def main() -> None:
    print("Segments   forecast  in sorts   backtest   one range")
    worst = max(measure(history_of(values)) for values in SIZES)
    print("met:" if worst <= MOST_SORTS else "MISSED:", f"{worst:.1f} sorts, at most {MOST_SORTS}")


if __name__ == "__main__":
    main()
