import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from django.core.management.base import CommandParser
from tqdm import tqdm

from gdplanner.engine.arrays import Indexes
from gdplanner.engine.policies.base import EMPTY
from gdplanner.engine.policies.baselines import random_bound
from gdplanner.engine.policies.filling import z_flow
from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.policies.integer_plan import integer_plan
from gdplanner.engine.policies.online_optimum import online_optimum
from gdplanner.engine.policies.registry import DEFAULT_POLICY, POLICIES
from gdplanner.engine.policies.scores import Score, mean_optimum
from gdplanner.engine.policies.trial import (
    MOST_VISITS,
    STRETCH,
    OutOfVisitsError,
    Tracer,
    Trial,
    random_visits,
    run_trial,
)
from gdplanner.errors import InputError
from gdplanner.management.base import PlainCommand
from gdplanner.management.instance_files import read_instance, read_visits

_RANGES = {"slots": (1, 100), "runs": (1, 1_000_000), "seed": (0, 2**64 - 1)}


class Command(PlainCommand):
    help = "Run delivery policies on the paper's model, and count the visits that they consume."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("instance", type=Path, help="JSON with shares and contracts")
        parser.add_argument(
            "--policy",
            nargs="+",
            action="extend",
            choices=POLICIES,
            metavar="NAME",
            help=f"any of {', '.join(POLICIES)}; the first is the default",
        )
        parser.add_argument("--visits", type=Path, metavar="FILE", help="a type index per line")
        parser.add_argument(
            "--trace", type=Path, metavar="FILE", help="write who each visit of the first run saw"
        )
        parser.add_argument("--slots", type=int, default=1, metavar="K", help="ads on a page")
        parser.add_argument("--runs", type=int, default=1, metavar="N")
        parser.add_argument("--seed", type=int, default=0, metavar="N")
        parser.add_argument("--json", action="store_true", help="print one JSON object")

    def handle(self, *args: Any, **options: Any) -> None:
        names = list(dict.fromkeys(options["policy"] or [DEFAULT_POLICY]))
        if options["trace"] and len(names) > 1:
            raise InputError("--trace takes one policy.")
        for option, (low, high) in _RANGES.items():
            if not low <= options[option] <= high:
                raise InputError(f"--{option} must be from {low} to {high:,}.")
        instance, warnings = read_instance(options["instance"], options["slots"])
        self.warn(warnings)

        try:
            result = _figures(instance, names, drawn=not options["visits"])
        except InputError as error:
            raise error.within(options["instance"].name) from error
        try:
            trials = _trials(instance, names, math.ceil(result["z_flow"]), options)
        except OutOfVisitsError as error:
            raise error.within((options["visits"] or options["instance"]).name) from error
        result["optimum"] = mean_optimum(trials)
        result["policies"] = {name: asdict(Score.of(name, trials)) for name in names}

        if options["json"]:
            self.write_json(result)
        else:
            self.stdout.write("\n".join(_as_lines(result)))


def _figures(instance: Instance, names: list[str], *, drawn: bool) -> dict[str, Any]:
    """What follows from the instance alone."""
    least = z_flow(instance)
    if drawn and least > MOST_VISITS:
        raise InputError(
            f"The contracts need {least:,.0f} visits; the limit for a run is {MOST_VISITS:,}."
        )
    plan = integer_plan(instance)
    return {
        "z_flow": round(least, 6),
        "z_hat": plan.z_hat,
        "thresholds": plan.thresholds.tolist(),
        "random_bound": random_bound(instance) if instance.slots == 1 else None,
        "online_optimum": online_optimum(instance) if "optimal-online" in names else None,
    }


def _trials(
    instance: Instance, names: list[str], flight: int, options: dict[str, Any]
) -> list[Trial]:
    seed, path = options["seed"], options["visits"]
    given = read_visits(path, instance.graph.types) if path else None

    def trial(run: int, trace: Tracer | None = None) -> Trial:
        visits: Iterable[Indexes] = random_visits(instance.shares, seed, run)
        if given is not None:
            visits = np.split(given, range(STRETCH, len(given), STRETCH))
        return run_trial(instance, names, visits, seed=seed, run=run, flight=flight, trace=trace)

    with _tracing(options["trace"]) as trace:
        first = trial(0, trace)
    others = tqdm(range(1, options["runs"]), unit="run", delay=1, disable=None, leave=False)
    return [first, *map(trial, others)]


@contextmanager
def _tracing(path: Path | None) -> Iterator[Tracer | None]:
    if path is None:
        yield None
        return
    try:
        with path.open("w") as file:
            yield lambda pages: file.writelines(map(_trace_line, pages.tolist()))
    except OSError as error:
        raise InputError(f"{path} can't be written: {error.strerror}.") from error


def _trace_line(page: list[int]) -> str:
    return " ".join(str(contract) for contract in page if contract != EMPTY) + "\n"


def _as_lines(result: dict[str, Any]) -> list[str]:
    figures = [
        f"{name:<20}{value:>18,.1f}"
        for name, value in result.items()
        if isinstance(value, int | float)
    ]
    heading = f"{'policy':<20}{'consumed':>18}{'ratio':>9}{'worst':>9}{'undelivered':>15}"
    rows = [
        f"{name:<20}{score['consumed']:>18,.1f}{score['ratio']:>9.4f}"
        f"{score['worst_ratio']:>9.4f}{score['undelivered']:>15,.1f}"
        for name, score in result["policies"].items()
    ]
    return [*figures, "", heading, *rows]
