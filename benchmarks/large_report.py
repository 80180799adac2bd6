"""A report by 600 ad units, 200 countries and 3 devices, from the import to quotes.

Times are processor times, which other work on the machine disturbs least.
"""

import argparse
import csv
import io
import os
import tempfile
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from statistics import median
from typing import Any

import django
import numpy as np
from django.core.management import call_command

from benchmarks.policies.measure import Table
from benchmarks.reports import ATTRIBUTES, Publisher
from benchmarks.speed.books import Files, Library
from benchmarks.speed.installation import manage
from benchmarks.speed.measure import apart, duration, on_processor
from benchmarks.speed.web import TERMS

MOST_GB, MOST_SLOWDOWN, LOWEST, HIGHEST = 4, 3, 0.9, 1.05
CONTRACTS, CANDIDATES, SMALLEST = 500, 15, 15
USUAL_DAYS = 21  # about a million rows
HORIZON = 365

Answers = list[tuple[float, float]]  # each quote's seconds, and its `matched`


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
        (seconds, said), peak = apart(_imported, settings, path)
        rows[report.name] = [
            f"{count:,}",
            said.split()[-2],
            duration(seconds),
            f"{peak:.2f} GB" + " (missed)" * (peak >= MOST_GB),
            duration(seconds * 1e6 / count),
        ]
    columns = "rows", "segments", "time", "memory", "time for a million rows"
    return Table(f"`import_traffic`, which forecasts a year (under {MOST_GB} GB)", columns, rows)


def _imported(settings: dict[str, str], path: Path) -> tuple[float, str]:
    """In a process that has had no other child."""
    said = manage(settings, "import_traffic", path)
    return os.times().children_user + os.times().children_system, said


def quotes(folder: Path, report: Report, today: date) -> list[Table]:
    history, _ = report.write(folder, today)
    files = Files(history, folder / "book.csv", folder / "candidates.csv")
    for path, count, seed in (files.contracts, CONTRACTS, 1), (files.candidates, CANDIDATES, 2):
        report.publisher.write_contracts(path, count, today + timedelta(1), HORIZON - 1, seed)
    library = Library(folder, folder)
    medium = library.files(library.size("medium"), 1, CANDIDATES)
    small = _small_audiences(report.publisher, today)

    usual, _ = apart(_ask, folder, medium, _typed(medium), False)
    asked = [*_typed(files), *(terms for terms, _ in small)]
    (answers, with_chance), peak = apart(_ask, folder, files, asked, True)

    def row(*both: Answers) -> list[str]:
        ours, theirs = (median(seconds for seconds, _ in timed) for timed in both)
        verdict = f"{ours / theirs:.1f} ×" + " (missed)" * (ours > MOST_SLOWDOWN * theirs)
        return [duration(ours), duration(theirs), verdict]

    speed = {
        "an audience like the book's": row(answers[:CANDIDATES], usual[0]),
        "one small unit or country": row(answers[CANDIDATES:], usual[0]),
        "an audience like the book's, with its chance": row(with_chance, usual[1]),
    }
    title = f"A full quote (at most {MOST_SLOWDOWN} ×). Import, quotes and jobs took {peak:.2f} GB"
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
        Table(title, ("median", "on the medium book", "ratio"), speed),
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


def _ask(
    folder: Path, files: Files, asked: list[dict[str, Any]], is_history: bool
) -> tuple[Answers, Answers]:
    """Through the API of a new installation in this process: all, and some with their chance."""
    os.environ.update(
        DJANGO_SETTINGS_MODULE="gdplanner.settings",
        GDPLANNER_DATA_DIR=tempfile.mkdtemp(dir=folder),
        DATABASE_URL="",
        CELERY_BROKER_URL="",
    )
    django.setup()
    from django.test import Client

    from gdplanner.jobs.runner import run_waiting

    def command(*arguments: object) -> str:
        call_command(*map(str, arguments), stdout=(said := io.StringIO()), stderr=io.StringIO())
        return said.getvalue()

    command("import_traffic", files.forecast, *([] if is_history else ["--as-forecast"]))
    command("import_contracts", files.contracts, "--booked")
    token = command("create_token", "benchmark", "--role", "sales").split()[-1]
    client = Client(headers={"Host": "127.0.0.1", "Authorization": f"Bearer {token}"})

    def ask(terms: dict[str, Any], chance: str) -> tuple[float, float]:
        route = f"/api/v1/quotes/?chance={chance}"
        seconds, answer = on_processor(client.post, route, terms, "application/json")
        return seconds, answer.json()["matched"]

    ask(asked[-1], "true")
    timed = [ask(one, "false") for one in asked], [ask(one, "true") for one in asked[:CANDIDATES]]
    if is_history:
        run_waiting()  # for the memory of the backtest, the dashboard, the chances and the curves
    return timed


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
