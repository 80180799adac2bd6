"""What caps and sponsorships cost on the medium book: python -m benchmarks.deal_shapes."""

import argparse
import csv
import json
import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks import generator
from benchmarks.speed.installation import manage
from benchmarks.speed.measure import agree, duration, on_processor
from gdplanner.engine.plan import solve
from gdplanner.engine.quote import warm_up
from gdplanner.tables.contracts import read_contracts
from gdplanner.tables.traffic import read_traffic
from gdplanner.tables.traffic.frequencies import read_frequencies

TARGET = 6  # of the whole command
VISITORS = Path(__file__).parents[1] / "tests/deal_cases/tight/frequencies.csv"
MIXES = (["3/day"], ["1/day", "3/day", "2/week"])


class Times(NamedTuple):
    command: float
    solver: float
    columns: float  # for each segment


def with_deal_shapes(folder: Path, caps: Sequence[str]) -> Path:
    """Every third line is capped, and the ten candidates become sponsorships."""
    lines, sponsorships = (
        list(csv.DictReader((folder / name).read_text().splitlines()))
        for name in ("contracts.csv", "candidates.csv")
    )
    for index, line in enumerate(lines[::3]):
        line["frequency_cap"] = caps[index % len(caps)]
    for index, line in enumerate(sponsorships):
        line.update(kind="sponsorship", goal="", share=str(10 + index % 3 * 10))
    with (path := folder / "shaped.csv").open("w", newline="") as file:
        sheet = csv.DictWriter(file, [*lines[0], "kind", "share"])
        sheet.writeheader()
        sheet.writerows([*lines, *sponsorships])
    return path


def measure(forecast: Path, contracts: Path) -> Times:
    """Processor time: of one run of the command, and of the quicker of two solves."""
    before = sum(os.times()[2:4])
    printed = manage({}, "plan", forecast, contracts, "--frequencies", VISITORS, "--json")
    command = sum(os.times()[2:4]) - before

    supply = read_traffic(forecast, forecast.name).traffic.as_supply()
    visitors = read_frequencies(VISITORS, VISITORS.name).frequencies
    rows = read_contracts(contracts, contracts.name).rows
    demands = [row.terms.demand(supply, frequencies=visitors) for row in rows]
    first = on_processor(solve, supply.counts, demands).seconds
    second, plan = on_processor(solve, supply.counts, demands)
    agree("z_flow", json.loads(printed)["z_flow"], plan.figures.z_flow)
    return Times(command, min(first, second), len(plan.inventory.columns) / len(supply.segments))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=2, help="how many")
    seeds, worst = range(1, parser.parse_args().seeds + 1), 0.0
    warm_up()
    print(
        "| Seed | Caps | Classes | The `plan` command | The solver alone |\n" + "| --- " * 5 + "|"
    )
    for seed in seeds:
        with tempfile.TemporaryDirectory() as scratch:
            generator.write(folder := Path(scratch), seed, generator.SIZES["medium"])
            plain = measure(folder / "forecast.csv", folder / "contracts.csv")
            print(f"| {seed} | none | 1 | {duration(plain.command)} | {duration(plain.solver)} |")
            for caps in MIXES:
                times = measure(folder / "forecast.csv", with_deal_shapes(folder, caps))
                pairs = (times.command, plain.command), (times.solver, plain.solver)
                shown = " | ".join(f"{duration(new)}, {new / old:.1f} ×" for new, old in pairs)
                print(f"| {seed} | {', '.join(caps)} | {times.columns:.0f} | {shown} |", flush=True)
                worst = max(worst, times.command / plain.command)
    if worst > TARGET:
        sys.exit(f"The target of {TARGET} × is missed.")


if __name__ == "__main__":
    main()
