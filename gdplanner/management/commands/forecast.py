from collections.abc import Iterable
from dataclasses import asdict
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from django.core.management.base import CommandParser

from gdplanner.engine.forecast.backtest import backtest
from gdplanner.engine.forecast.margin import suggested_margin
from gdplanner.engine.forecast.model import any_forecast
from gdplanner.engine.forecast.ranges import value_ranges
from gdplanner.engine.forecast.sense import future_warnings, level_warnings
from gdplanner.engine.traffic import AnySupply, Traffic
from gdplanner.errors import InputError
from gdplanner.management.base import PlainCommand
from gdplanner.management.output_files import write_file
from gdplanner.management.traffic_options import add_time_zone, add_traffic_options, traffic_options
from gdplanner.tables.files.problems import naming
from gdplanner.tables.traffic import read_traffic
from gdplanner.tables.traffic.forecast_files import ranges_csv, supply_csv

_SHORT_HISTORY_DAYS = 28


class Command(PlainCommand):
    help = "Forecast the days that follow a traffic history, before any safety margin."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("history", type=Path)
        parser.add_argument("--days", type=int, required=True, metavar="N")
        parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="a CSV file")
        parser.add_argument(
            "--audiences",
            type=Path,
            metavar="FILE",
            help="also run a backtest, and write an 80%% range for each attribute value and week",
        )
        parser.add_argument(
            "--leave-out",
            type=date.fromisoformat,
            nargs="+",
            action="extend",
            default=[],
            metavar="YYYY-MM-DD",
            help="days of the history to ignore",
        )
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        add_time_zone(parser)
        add_traffic_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        path, left_out = options["history"], options["leave_out"]
        _check_distinct(path, options["out"], options["audiences"])
        file = read_traffic(path, path.name, traffic_options(options))
        history = file.traffic
        today = datetime.now(ZoneInfo(options["time_zone"])).date()
        future = future_warnings(history.dates, today)
        self.warn([*file.warnings, *future, *_warnings(history, left_out)])
        with naming(path.name):
            first_day = history.dates[-1] + timedelta(1)
            supply = any_forecast(history, first_day, options["days"], left_out=left_out)
        past = history.counts.sum(axis=1)[[day not in left_out for day in history.dates]]
        self.warn(list(level_warnings(supply.counts.sum(axis=1), past)))
        write_file(options["out"], supply_csv(supply))

        result = _summary(supply)
        if options["audiences"]:
            result |= _write_ranges(options["audiences"], history, supply, left_out)
        if options["json"]:
            self.write_json(result)
        else:
            self.stdout.write("\n".join(_as_lines(result)))


def _check_distinct(*paths: Path | None) -> None:
    files = [path.resolve() for path in paths if path]
    if len(set(files)) < len(files):
        raise InputError("The history, --out and --audiences must be different files.")


def _warnings(history: Traffic, left_out: list[date]) -> Iterable[str]:
    for day in sorted({*left_out} - {*history.dates}):
        yield f"{day} is not in the history, so there was nothing to leave out."
    if len(history.dates) < _SHORT_HISTORY_DAYS:
        yield "The history is shorter than four weeks, so the forecast is rough."


def _write_ranges(
    path: Path, history: Traffic, supply: AnySupply, left_out: list[date]
) -> dict[str, Any]:
    """Returns what else the backtest shows."""
    segments, trials = history.segments, backtest(history, left_out=left_out)
    attributes = range(len(segments.attributes))
    write_file(path, ranges_csv(segments, (value_ranges(supply, trials, a) for a in attributes)))
    accuracy = trials.accuracy()
    return {
        "backtest": asdict(accuracy) if accuracy else None,
        "suggested_margin": suggested_margin(trials, segments),
    }


def _summary(supply: AnySupply) -> dict[str, Any]:
    return {
        "total": round(float(supply.counts.sum()), 2),
        "first_date": supply.first_day.isoformat(),
        "last_date": supply.last_day.isoformat(),
        "segments": len(supply.segments),
    }


def _as_lines(result: dict[str, Any]) -> Iterable[str]:
    yield f"Impressions       {result['total']:,.0f}"
    yield f"Dates             {result['first_date']} to {result['last_date']}"
    yield f"Segments          {result['segments']:,}"
    if accuracy := result.get("backtest"):
        yield (
            f"Backtest error    {accuracy['error']:.1%} "
            f"(the four-week mean: {accuracy['baseline_error']:.1%})"
        )
    if margin := result.get("suggested_margin"):
        yield f"Suggested margin  {margin:.0%}"
