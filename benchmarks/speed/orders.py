"""An order's lines quoted together, against one quote, over HTTP on the medium book."""

import csv
from collections.abc import Iterator
from dataclasses import replace
from statistics import median
from typing import Any

from benchmarks.policies.measure import Table, progress
from benchmarks.speed.installation import Installation
from benchmarks.speed.measure import DisagreementError, agree, duration, on_clock
from benchmarks.speed.settings import Settings
from benchmarks.speed.solvers import gdplanner_loads, z_flow
from benchmarks.speed.web import TERMS

LINES, ROUNDS, MOST_SLOWER = 10, 3, 5
# Each line's goal, as a part of what it could have alone.
CASES = {
    "fits": [0.05] * LINES,
    "one line is short": [1.1] + [0.05] * (LINES - 1),
    "all are short": [1.1] * LINES,
}


def orders(settings: Settings) -> Iterator[Table]:
    rows: dict[str, list[str]] = {}
    for seed in progress(settings.seeds, "orders"):
        rows |= _orders(settings, seed)
    title = f"An order of {LINES} lines (target: at most {MOST_SLOWER} × a single quote)"
    yield Table(title, ("the order", "a single quote", "slower"), rows)


def _orders(settings: Settings, seed: int) -> dict[str, list[str]]:
    library, size = settings.library, settings.library.size("medium")
    book, files = library.book(size, seed), library.files(size, seed)
    with files.candidates.open() as file:
        lines = [{name: row[name] for name in TERMS} for row in csv.DictReader(file)][:LINES]
    site, rows = Installation(library.scratch, files), {}
    with site.serving():
        room = [site.api("quotes/?chance=false", line)["available"] for line in lines]
        for name, parts in CASES.items():
            goals = [max(1, int(part * most)) for part, most in zip(parts, room, strict=True)]
            sized = [line | {"goal": goal} for line, goal in zip(lines, goals, strict=True)]
            rows[f"{name}, seed {seed}"], quote = _timed(site, sized)
            added = [replace(d, goal=g) for d, g in zip(book.candidates, goals, strict=False)]
            if quote["fits"] != (max(parts) < 1):
                raise DisagreementError(f"The case “{name}” is quoted as: {quote['verdict']}.")
            cold = gdplanner_loads(book._replace(demands=[*book.demands, *added])).result
            agree("z_flow_after", quote["z_flow_after"], z_flow(book.supply, cold))
    return rows


def _timed(site: Installation, lines: list[Any]) -> tuple[list[str], Any]:
    order = site.api("orders/", {"name": "Ten", "advertiser": "Benchmark", "lines": lines})
    site.wait_until_idle()
    joint, single = [], list[float]()
    for _ in range(ROUNDS):
        joint.append(on_clock(site.api, f"orders/{order['id']}/quote/?chance=false"))
        single += (on_clock(site.api, "quotes/?chance=false", line).seconds for line in lines)
    ours, one = median(each.seconds for each in joint), median(single)
    slower = f"{ours / one:.1f} ×" + " (missed)" * (ours > MOST_SLOWER * one)
    return [duration(ours), duration(one), slower], joint[0].result
