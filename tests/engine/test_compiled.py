"""Where machine code is kept, on a copy of the package that has one small kernel."""

import os
import shutil
import subprocess
import sys

import numba
import numpy as np
import pytest

from gdplanner.engine.plain_indexes import Compiler
from tests.live.installation import ROOT

PART = "from gdplanner.engine.compiled import inlined\n@inlined\ndef part(): return {}\n"
WHOLE = """from gdplanner.engine.compiled import kernel
from gdplanner.engine.part import part
@kernel
def whole(): return part()
"""
RUN = "from gdplanner.engine.whole import whole; print(whole(), len(whole.stats.cache_hits))"


@pytest.fixture
def engine(tmp_path):
    """Read-only even for root: a file stands where the cache's folder would be."""
    engine = tmp_path / "gdplanner" / "engine"
    engine.mkdir(parents=True)
    compiler = "engine/__init__.py", "engine/compiled.py", "engine/plain_indexes.py"
    for name in ("__init__.py", "moves.py", *compiler):
        shutil.copy(ROOT / "gdplanner" / name, tmp_path / "gdplanner" / name)
    (engine / "__pycache__").touch()
    (engine / "part.py").write_text(PART.format(1))
    (engine / "whole.py").write_text(WHOLE)
    return engine


def start(engine, home, first="pass"):
    """Returns the kernel's answer, whether it came from the cache, and the warnings."""
    environment = os.environ | {"HOME": str(home), "XDG_CACHE_HOME": str(home)}
    environment |= {"NUMBA_CACHE_DIR": "", "PYTHONPATH": ""}
    command = [sys.executable, "-B", "-c", f"{first}; {RUN}"]
    done = subprocess.run(
        command, cwd=engine.parents[1], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return *map(int, done.stdout.split()), done.stderr


def test_a_read_only_install_keeps_its_code_but_not_past_an_upgrade(engine, tmp_path):
    assert start(engine, tmp_path / "home") == (1, False, "")
    assert start(engine, tmp_path / "home") == (1, True, "")
    (engine / "part.py").write_text(PART.format(2))
    assert start(engine, tmp_path / "home") == (2, False, "")


def test_it_starts_with_nowhere_to_write(engine):
    answer, _, warnings = start(engine, home=engine / "__pycache__")
    assert (answer, warnings.count("NUMBA_CACHE_DIR")) == (1, 1)


def test_it_starts_when_the_code_does_not_fit_on_the_disk(engine, tmp_path):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    answer, _, warnings = start(engine, tmp_path / "home", full)
    assert (answer, warnings.count("NUMBA_CACHE_DIR")) == (1, 1)


def test_only_a_constant_index_counts_from_the_end():
    @numba.njit(pipeline_class=Compiler, boundscheck=True)
    def move(table, row, source, target):
        table[row][target] = table[row, source] + table[-1, -1] + table[0, source - 3 :].sum()

    table = np.arange(6).reshape(2, 3)
    move(table, np.int32(1), 1, 0)
    assert table[1, 0] == 4 + 5 + (1 + 2)
    for indexes in ((-1, 0, 0), (0, -1, 0), (0, 0, -1)):
        with pytest.raises(IndexError):
            move(table, *indexes)
