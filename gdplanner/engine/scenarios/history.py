"""From a history to its scenarios in one step, for whoever stores nothing in between."""

from datetime import timedelta

from gdplanner.engine.forecast.backtest import backtest
from gdplanner.engine.forecast.model import forecast
from gdplanner.engine.scenarios.draws import Scenarios
from gdplanner.engine.scenarios.errors import ASSUMED_ERROR
from gdplanner.engine.scenarios.fit import fit_errors
from gdplanner.engine.traffic import Traffic


def scenarios_after(history: Traffic, days: int, assumed_error: float = ASSUMED_ERROR) -> Scenarios:
    """For so many days from the one after the history. It costs a backtest."""
    expected = forecast(history, history.dates[-1] + timedelta(1), days)
    return Scenarios(expected, fit_errors(backtest(history), history.segments, assumed_error))
