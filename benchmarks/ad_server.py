"""Memory and time to read a large network from the stand-in, and a check that all of it arrives.

python -m benchmarks.ad_server [--lines N] [--rows N]
"""

import argparse
import json
import os
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from datetime import UTC, date, datetime, timedelta
from itertools import product
from pathlib import Path

import numpy as np

from delivery.adservers.ad_manager.stand_in.network import Network, Visits
from delivery.adservers.ad_manager.stand_in.server import StandIn

DAYS, SECTIONS, MOST_GB = 400, 10, 2
COUNTRIES = ("US", "CA", "GB", "DE", "FR", "AU", "IN", "BR", "JP", "MX")
DEVICES = ("Smartphone", "Desktop")
STORED = {
    "impressions": "SELECT SUM(total) FROM forecasting_trafficday",
    "lines": "SELECT COUNT(*) FROM contracts_contract WHERE status = 'booked'",
    "goals": "SELECT SUM(goal) FROM contracts_contract",
    "delivered": "SELECT SUM(impressions) FROM delivery_actual",
}


def generate(lines: int, rows: int, today: date) -> tuple[Network, dict[str, int]]:
    """With the totals that should arrive."""
    rng, network = np.random.default_rng(0), Network()
    count = -(-rows // (DAYS * len(COUNTRIES) * len(DEVICES)))
    units = [f"Section {n % SECTIONS} » Page {n}" for n in range(count)]
    cells = list(product(map(network.ad_unit, units), COUNTRIES, DEVICES))
    counts = 1 + rng.poisson(rng.lognormal(7.5, 1, len(cells)), (DAYS, len(cells)))
    network.traffic = lambda day: (
        Visits(day, *cell, impressions)
        for cell, impressions in zip(cells, counts[(day - today).days].tolist(), strict=True)
    )
    flights, goals = {}, 0
    for number in range(lines):
        start = today + timedelta(int(rng.integers(-13, 240)))
        end, goal = start + timedelta(int(rng.integers(14, 60))), int(rng.integers(20, 300)) * 1000
        targeting = network.targeting(
            [f"Section {rng.integers(min(SECTIONS, count))}"] if rng.random() < 0.7 else [""],
            map(str, rng.choice(COUNTRIES, rng.integers(4), replace=False)),
            DEVICES[: rng.integers(2)],
        )
        order = network.order(f"Order {number // 5}", f"Advertiser {number // 25}")
        item = network.book(f"Line {number}", goal, start, end, order=order, targeting=targeting)
        flights[item.name], goals = start, goals + goal
    network.delivered = lambda day: ((line, 500) for line, start in flights.items() if start <= day)
    delivered = sum(500 * max(0, (today - start).days) for start in flights.values())
    print(f"{lines:,} lines, and a traffic report of {counts.size:,} rows.")
    totals = (int(counts.sum()), lines, goals, delivered)
    return network, dict(zip(STORED, totals, strict=True))


def sync(environment: dict[str, str]) -> tuple[float, float, int]:
    """The real command. Returns its processor seconds, its peak in GB, and its changes."""
    command = [sys.executable, "manage.py", "sync_ad_server", "--json"]
    with subprocess.Popen(command, env=os.environ | environment, stdout=subprocess.PIPE) as process:
        printed = process.stdout.read() if process.stdout else b""
        _, status, used = os.wait4(process.pid, 0)
    if status:
        sys.exit("The sync failed.")
    changes = sum(len(part["changes"]) for part in json.loads(printed).values())
    peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    return used.ru_utime + used.ru_stime, peak, changes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--lines", type=int, default=5000)
    parser.add_argument("--rows", type=int, default=1_000_000)
    asked = parser.parse_args()
    network, sent = generate(asked.lines, asked.rows, datetime.now(UTC).date())
    with StandIn(network) as server, tempfile.TemporaryDirectory() as folder:
        apart = {"GDPLANNER_DATA_DIR": folder, "DATABASE_URL": "", "CELERY_BROKER_URL": ""}
        for name in ("First sync", "Second sync"):
            seconds, peak, changes = sync(server.environment | apart)
            verdict = f"under {MOST_GB} GB" if peak < MOST_GB else "MISSED"
            print(
                f"{name}: {seconds:.0f} s, {peak:.2f} GB ({verdict}), {changes:,} changes",
                flush=True,
            )
        with closing(sqlite3.connect(Path(folder, "gdplanner.sqlite3"))) as database:
            stored = {
                name: database.execute(sql).fetchone()[0] or 0 for name, sql in STORED.items()
            }
    if stored != sent:
        sys.exit(f"The stand-in has {sent}, but {stored} was stored.")
    print("All arrived: " + ", ".join(f"{count:,} {name}" for name, count in sent.items()))


if __name__ == "__main__":
    main()
