"""From a history to its scenarios in one step, for whoever stores nothing in between."""

from collections.abc import Iterable
from datetime import timedelta

from gdplanner.engine.forecast.backtest import backtest
from gdplanner.engine.forecast.model import any_forecast
from gdplanner.engine.merging import plannable
from gdplanner.engine.scenarios.draws import Scenarios
from gdplanner.engine.scenarios.errors import ASSUMED_ERROR
from gdplanner.engine.scenarios.fit import fit_errors
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.traffic import Traffic


def scenarios_after(
    history: Traffic,
    days: int,
    assumed_error: float = ASSUMED_ERROR,
    targetings: Iterable[Targeting] = (),
) -> Scenarios:
    """For so many days from the one after the history. It costs a backtest.

    A large report is merged into the segments that `targetings` tell apart.
    """
    expected = plannable(any_forecast(history, history.dates[-1] + timedelta(1), days), targetings)
    return Scenarios(expected, fit_errors(backtest(history), expected.segments, assumed_error))
