"""The whole `plan` command, start-up and reading included, against OR-Tools' solve alone."""

import json
import os
from collections.abc import Iterator
from statistics import median
from typing import Any

from benchmarks.policies.measure import Table, progress
from benchmarks.speed.books import Files
from benchmarks.speed.installation import manage
from benchmarks.speed.measure import Timed, against, agree, apart, duration, on_clock
from benchmarks.speed.settings import Settings
from benchmarks.speed.solvers import gdplanner_loads, z_flow

TARGET = 5
MOST_GB = 2


def command(settings: Settings) -> Iterator[Table]:
    library, rows = settings.library, {}
    size = library.size("medium")
    for seed in progress(settings.seeds, "command"):
        book, files = library.book(size, seed), library.files(size, seed)
        before, runs = sum(os.times()[2:4]), [_plan(files) for _ in range(2)]
        seconds = (sum(os.times()[2:4]) - before) / len(runs)
        theirs, _ = settings.baseline("medium", seed)
        last, memory = apart(_plan, files)
        agree("z_flow", last.result["z_flow"], z_flow(book.supply, theirs.result))
        clock = median(run.seconds for run in (*runs, last))
        rows[f"medium, seed {seed}"] = [
            *map(duration, (clock, seconds, theirs.seconds)),
            against(theirs.seconds / seconds, TARGET),
            f"{memory:.2f} GB",
        ]
    if settings.full:
        rows[f"large with 10 quotes, seed {settings.seeds[0]}"] = _large(settings)
    title = f"The plan command (targets: {TARGET} × on medium, under {MOST_GB} GB on large)"
    yield Table(title, ("clock", "processor", "OR-Tools' solve", "faster", "peak memory"), rows)


def _large(settings: Settings) -> list[str]:
    size, seed = settings.library.size("large"), settings.seeds[0]
    book, files = settings.library.book(size, seed), settings.library.files(size, seed)
    run, memory = apart(_plan, files, "--quote", files.candidates)
    agree("z_flow", run.result["z_flow"], z_flow(book.supply, gdplanner_loads(book).result))
    return [
        duration(run.seconds),
        "",
        "",
        "",
        f"{memory:.2f} GB" + " (missed)" * (memory >= MOST_GB),
    ]


def _plan(files: Files, *more: object) -> Timed[dict[str, Any]]:
    seconds, printed = on_clock(manage, {}, "plan", *files[:2], *more, "--json")
    return Timed(seconds, json.loads(printed))
