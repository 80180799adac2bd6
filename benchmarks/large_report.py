"""A report by 600 ad units, 200 countries and 3 devices, from the import to quotes over HTTP."""

import argparse
import csv
import tempfile
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from benchmarks.policies.measure import Table
from benchmarks.reports import ATTRIBUTES, Publisher
from benchmarks.speed.books import Files, Library
from benchmarks.speed.installation import Installation, manage
from benchmarks.speed.measure import apart, duration, on_clock
from benchmarks.speed.web import TERMS

MOST_GB, MOST_SLOWDOWN, LOWEST, HIGHEST = 4, 3, 0.9, 1.05
CONTRACTS, CANDIDATES, SMALLEST = 500, 15, 15
USUAL_DAYS = 21  # about a million rows
HORIZON = 365


@dataclass(frozen=True)
class Report:
    name: str
    publisher: Publisher
    days: int

    def write(self, folder: Path, today: date) -> tuple[Path, int]:
        path = folder / f"{self.name}.csv.gz"
        return path, self.publisher.write_report(path, today - timedelta(self.days), self.days)


def growth(folder: Path, reports: list[Report], today: date) -> Table:
    rows = {}
    for report in reports:
        path, count = report.write(folder, today)
        settings = {"GDPLANNER_DATA_DIR": tempfile.mkdtemp(dir=folder)}
        manage(settings, "create_token", "first", "--role", "viewer")  # which makes the database
        (seconds, said), peak = apart(on_clock, manage, settings, "import_traffic", path)
        rows[report.name] = [
            f"{count:,}",
            said.split()[-2],
            duration(seconds),
            f"{peak:.2f} GB" + " (missed)" * (peak >= MOST_GB),
            duration(seconds * 1e6 / count),
        ]
    columns = "rows", "segments", "time", "memory", "time for a million rows"
    return Table(f"`import_traffic`, which forecasts a year (under {MOST_GB} GB)", columns, rows)


def quotes(folder: Path, report: Report, today: date) -> list[Table]:
    history, _ = report.write(folder, today)
    files = Files(history, folder / "book.csv", folder / "candidates.csv", is_history=True)
    for path, count, seed in (files.contracts, CONTRACTS, 1), (files.candidates, CANDIDATES, 2):
        report.publisher.write_contracts(path, count, today + timedelta(1), HORIZON - 1, seed)
    library = Library(folder, folder)
    medium = library.files(library.size("medium"), 1, CANDIDATES)
    small = _small_audiences(report.publisher, today)

    usual, _ = apart(_ask, folder, medium, _typed(medium))
    answers, peak = apart(_ask, folder, files, [*_typed(files), *(t for t, _ in small)])

    def row(timed: list[tuple[float, float]]) -> list[str]:
        seconds = [one for one, _ in timed]
        ratio = median(seconds) / median(one for one, _ in usual)
        verdict = f"{ratio:.1f} ×" + " (missed)" * (ratio > MOST_SLOWDOWN)
        return [duration(median(seconds)), duration(max(seconds)), verdict]

    speed = {
        "the medium book": row(usual),
        "the report, for audiences like the book's": row(answers[:CANDIDATES]),
        "the report, for one small unit or country": row(answers[CANDIDATES:]),
    }
    title = f"A full quote (at most {MOST_SLOWDOWN} ×). The largest process took {peak:.2f} GB"
    ratios = np.array([matched for _, matched in answers[CANDIDATES:]]) / [t for _, t in small]
    accuracy = {
        f"the {SMALLEST} smallest by {name}": [
            f"{min(truth for _, truth in small[part]) / 28:,.0f}",
            f"{ratios[part].min():.3f}" + " (missed)" * bool(ratios[part].min() < LOWEST),
            f"{ratios[part].max():.3f}" + " (missed)" * bool(ratios[part].max() > HIGHEST),
        ]
        for name, part in zip(ATTRIBUTES, (slice(SMALLEST), slice(SMALLEST, None)), strict=False)
    }
    return [
        Table(title, ("median", "slowest", "of the medium book's"), speed),
        Table(
            f"`matched` over the truth, from {report.days} days ({LOWEST} to {HIGHEST})",
            ("fewest impressions a day", "lowest", "highest"),
            accuracy,
        ),
    ]


def _typed(files: Files) -> list[dict[str, Any]]:
    with files.candidates.open() as file:
        return [{name: row[name] for name in TERMS} for row in csv.DictReader(file)]


def _small_audiences(publisher: Publisher, today: date) -> list[tuple[dict[str, Any], float]]:
    """Four-week flights all over the year, each with the traffic that it will truly have."""
    found = []
    for attribute in (0, 1):
        sizes = publisher.rates.sum(axis=(1 - attribute, 2))
        for place, value in enumerate(np.argsort(sizes)[:SMALLEST]):
            start, truth = today + timedelta(1 + 23 * place), 28 * float(sizes[value])
            targeting = f"{ATTRIBUTES[attribute]}={publisher.names[attribute][value]}"
            flight = {"start": str(start), "end": str(start + timedelta(27))}
            found.append(({"goal": int(truth / 2), "targeting": targeting} | flight, truth))
    return found


def _ask(folder: Path, files: Files, asked: list[dict[str, Any]]) -> list[tuple[float, float]]:
    """Each quote's seconds and `matched`. No audience is asked about twice in a row."""
    site = Installation(folder, files)
    with site.serving():
        site.wait_until_idle()
        site.api("quotes/", asked[-1])
        timed = [on_clock(site.api, "quotes/", terms) for terms in asked]
    return [(seconds, quote["matched"]) for seconds, quote in timed]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("growth", "quotes"))
    only, today = parser.parse_args().only, datetime.now(UTC).date()
    usual = Publisher.generate(1)
    with tempfile.TemporaryDirectory() as scratch:
        if only != "quotes":
            reports = [
                Report("a usual report", usual, USUAL_DAYS),
                Report("ten times the days", usual, 10 * USUAL_DAYS),
                Report("1,660 units", Publisher.generate(1, units=1660, daily=5e7), 15),
            ]
            print(growth(Path(scratch), reports, today))
        if only != "growth":
            print(*quotes(Path(scratch), Report("quoted", usual, 90), today), sep="\n")


if __name__ == "__main__":
    main()
