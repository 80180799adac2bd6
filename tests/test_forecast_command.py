import csv
import json
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

import pytest

from gdplanner.tables.traffic import read_traffic

MANAGE = Path(__file__).parents[1] / "manage.py"
LEVELS = {'"Korea, Republic of"': 1_000, "=A1": 0.25, "": 30}


@pytest.fixture
def run(tmp_path):
    days = [date(2026, 9, 1) + timedelta(day) for day in range(42)]
    rows = [f"{day},{place},{level},1" for day in days for place, level in LEVELS.items()]
    (tmp_path / "history.csv").write_text("\n".join(["Day,Place,Seen,Other", *rows]))

    def run(options):
        command = [sys.executable, MANAGE, "forecast", "history.csv", "--count", "Seen"]
        return subprocess.run(
            command + options.split(), cwd=tmp_path, capture_output=True, text=True, check=False
        )

    return run


def test_the_forecast_can_be_read_back(run, tmp_path):
    result = run("--days 10 --out f.csv --ads-per-view 2 --leave-out 2026-09-02 2020-01-01")

    assert "20,605" in result.stdout
    assert "2020-01-01 is not in the history" in result.stderr
    assert (tmp_path / "f.csv").read_text().splitlines()[:3] == [
        "date,place,impressions",
        '2026-10-13,"Korea, Republic of",2000.00',
        "2026-10-13,'=A1,0.50",
    ]
    written = read_traffic(tmp_path / "f.csv", "f.csv").traffic
    assert written.segments.rows() == [["Korea, Republic of"], ["=A1"], ["(unknown)"]]
    assert written.counts.tolist() == [[2_000, 0.5, 60]] * 10


def test_audiences(run, tmp_path):
    result = run("--days 10 --out f.csv --audiences a.csv --json")

    summary = json.loads(result.stdout)
    assert (summary["last_date"], summary["suggested_margin"]) == ("2026-10-22", 0.02)
    header, *rows = csv.reader((tmp_path / "a.csv").read_text().splitlines())
    assert header == ["attribute", "value", "week_start", "low", "expected", "high"]
    assert [row[:3] + row[4:5] for row in rows[:2]] == [
        ["place", "Korea, Republic of", "2026-10-13", "7000.00"],
        ["place", "Korea, Republic of", "2026-10-20", "3000.00"],
    ]
    assert [float(low) < float(mid) < float(high) for *_, low, mid, high in rows] == [True] * 6


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--days 731 --out f.csv", "the limit is a horizon of 1 to 730 days"),
        ("--days 7 --out nowhere/f.csv", "nowhere/f.csv can't be written"),
        ("--days 7 --out history.csv", "must be different files"),
    ],
)
def test_bad_input_is_a_message(run, tmp_path, options, cause):
    result = run(options)

    assert (result.returncode, result.stdout) == (1, "")
    assert cause in result.stderr
    assert "Traceback" not in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["history.csv"]
