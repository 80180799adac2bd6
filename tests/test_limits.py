"""Input past each limit is refused by name, in a process that may use only 1 GB."""

import gzip
import os
import subprocess
import sys
import zipfile
from datetime import date, timedelta
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's memory limit")

ROOT = Path(__file__).parent.parent
CAPPED = (
    "import resource; resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30)); "
    "from gdplanner.cli import main; main()"
)
HEADER, ROW = b"date,site,impressions\n", b"2031-03-01,a,1\n"
CONTRACTS = "name,goal,start,end\n"


def too_large(path):
    with path.open("wb") as file:
        file.truncate(201 * 2**20)


def zip_that_unpacks_too_far(path):
    archive = zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("traffic.csv", "w") as member:
        for _ in range(1025):
            member.write(bytes(2**20))


def gzip_of(piece, times):
    return lambda path: path.write_bytes(gzip.compress(HEADER) + gzip.compress(piece) * times)


def table(header, rows):
    return lambda path: path.write_text("\n".join([header, *rows]))


def sites(count, last_day):
    def write(path):
        rows = (f"2031-03-01,site{n % 1000},page{n // 1000},1" for n in range(count))
        last = f"{date(2031, 3, 1) + timedelta(last_day)},site0,page0,1"
        table("date,site,page,impressions", [*rows, last])(path)

    return write


def refusal(*arguments):
    # Each thread reserves memory of its own, so the cap must not depend on the number of cores.
    threads = dict.fromkeys(("POLARS_MAX_THREADS", "OPENBLAS_NUM_THREADS"), "2")
    command = [sys.executable, "-c", CAPPED, *map(str, arguments)]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | threads, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    return done.stderr


@pytest.mark.parametrize(
    ("write", "limit"),
    [
        (too_large, "200 MB"),
        (zip_that_unpacks_too_far, "1 GB"),
        (gzip_of(b"x" * 2**20, 1025), "1 GB"),
        (gzip_of(ROW * 100_000, 101), "10,000,000"),
        (
            table(
                f"date,{','.join('abcdefghijklm')},impressions", ["2031-03-01" + ",x" * 13 + ",1"]
            ),
            "12",
        ),
        (sites(1_000_001, 0), "1,000,000 segments"),
        (sites(1, 730), "730 days"),
    ],
    ids=["upload", "zip", "gzip", "rows", "attributes", "segments", "horizon"],
)
def test_traffic_past_a_limit(tmp_path, write, limit):
    write(tmp_path / "forecast")
    (tmp_path / "contracts").write_text(CONTRACTS)
    message = refusal("plan", tmp_path / "forecast", tmp_path / "contracts")
    assert "limit" in message
    assert limit in message


@pytest.mark.parametrize(
    ("goal", "count", "limit"), [(1, 20_001, "20,000"), (10**12 + 1, 1, "1,000,000,000,000")]
)
def test_contracts_past_a_limit(tmp_path, goal, count, limit):
    (tmp_path / "forecast").write_bytes(HEADER + ROW)
    (tmp_path / "contracts").write_text(CONTRACTS + f"A,{goal},2031-03-01,2031-03-01\n" * count)
    assert limit in refusal("plan", tmp_path / "forecast", tmp_path / "contracts")


def test_targeting_that_tells_too_many_segments_apart(tmp_path):
    sites(40_000, 729)(tmp_path / "forecast")
    audiences = [*(f"site=site{n}" for n in range(1000)), *(f"page=page{n}" for n in range(40))]
    rows = (f"{audience},1,2031-03-01,2031-03-01,{audience}" for audience in audiences)
    table("name,goal,start,end,targeting", rows)(tmp_path / "contracts")
    message = refusal("plan", tmp_path / "forecast", tmp_path / "contracts")
    assert "40,000 segments apart, over 730 days; the limit is 20,000,000 segment-days" in message
