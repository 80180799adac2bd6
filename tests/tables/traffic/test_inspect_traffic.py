import json
import subprocess
import sys
from pathlib import Path

from tests.tables.helpers import FILES

MANAGE = Path(__file__).parents[3] / "manage.py"


def inspect(name, *options):
    command = [sys.executable, MANAGE, "inspect_traffic", FILES / name, *options]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def test_json():
    result = inspect("excel_german.csv", "--json", "--attributes", "Land, ")

    summary = json.loads(result.stdout)
    assert summary.pop("warnings")[0] in result.stderr
    assert summary.pop("columns")[0] == {"header": "Datum", "role": "date", "example": "26.02.2026"}
    assert summary == {
        "total": 4_866_621,
        "first_date": "2026-02-26",
        "last_date": "2026-03-13",
        "days": 16,
        "attributes": ["land"],
        "segments": 3,
        "count_column": "Impressionen",
        "skipped": 0,
        "skipped_rows": [],
    }


def test_readable_form():
    output = inspect("ambiguous_dates.csv", "--date-order", "dmy").stdout

    assert "3,300 (column “impressions”)" in output
    assert "2026-04-03 to 2026-05-04" in output
    assert "country: US" in output


def test_bad_input_is_a_message():
    result = inspect("ambiguous_dates.csv", "--json")

    assert (result.returncode, result.stdout) == (1, "")
    assert "ambiguous_dates.csv: Day and month can't be told apart" in result.stderr
    assert "Traceback" not in result.stderr
