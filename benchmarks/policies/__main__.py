"""Prints Markdown tables. A sample "6 × 5" is 6 graphs with 5 sequences of visits on each."""

import argparse
from collections.abc import Callable, Iterator
from typing import NamedTuple

from benchmarks.policies.experiments import degrees, exposures, kinds, robustness
from benchmarks.policies.live import live
from benchmarks.policies.measure import Sample, Table
from benchmarks.policies.speed import speed
from gdplanner.engine.simulation.run import warm_up


class Experiment(NamedTuple):
    run: Callable[[Sample], Iterator[Table]]
    quick: Sample | None  # None leaves it out of the quick mode, unless it is named
    full: Sample


EXPERIMENTS = {
    "degrees": Experiment(degrees, Sample(1, 2), Sample(8, 4)),
    "exposures": Experiment(exposures, None, Sample(2, 1)),
    "kinds": Experiment(kinds, Sample(1, 2), Sample(6, 4)),
    "robustness": Experiment(robustness, Sample(1, 1), Sample(5, 2)),
    "speed": Experiment(speed, Sample(1, 2), Sample(1, 5)),
    "live": Experiment(live, None, Sample(1, 1)),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.policies", description=__doc__)
    parser.add_argument("--full", action="store_true", help="every experiment, on larger samples")
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, help="these experiments alone")
    parser.add_argument("--graphs", type=_count, help="for each setting; the paper has 50")
    parser.add_argument("--sequences", type=_count, help="on each graph; the paper has 100")
    options = parser.parse_args()

    warm_up()
    usual = [name for name, experiment in EXPERIMENTS.items() if options.full or experiment.quick]
    for name in options.only or usual:
        run, quick, full = EXPERIMENTS[name]
        graphs, sequences = full if options.full else quick or Sample(1, 1)
        for table in run(Sample(options.graphs or graphs, options.sequences or sequences)):
            print(table, flush=True)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("give a whole number, at least 1")
    return int(text)


if __name__ == "__main__":
    main()
