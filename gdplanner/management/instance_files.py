"""The files of the `simulate` command: the paper's instance as JSON, and a list of visits."""

import io
import json
import math
import re
from array import array
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gdplanner import limits
from gdplanner.engine.arrays import Indexes
from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.reference import Contract
from gdplanner.errors import InputError

_SHARE_RANGE = 1e-15, 1e15
_LAYOUT = '{"shares": [0.5, 0.5], "contracts": [{"goal": 100, "types": [0, 1]}]}'
_TOKENS = re.compile(r'"(?:[^"\\]|\\.)*"|[\w.+-]+|[][{}:,\n]')


def read_instance(path: Path, slots: int) -> tuple[Instance, list[str]]:
    """The instance, and any warnings."""
    text = _read_text(path)
    data = _parse(text, path.name)
    if not isinstance(data, dict) or not all(
        isinstance(data.get(key), list) for key in ("shares", "contracts")
    ):
        raise InputError(f"{path.name}: Expected two lists, as in {_LAYOUT}.")
    shares, contracts = data["shares"], data["contracts"]
    for key, limit in ("shares", limits.DENSE_SEGMENTS), ("contracts", limits.BOOK_CONTRACTS):
        if len(data[key]) > limit:
            raise InputError(f"{path.name} has {len(data[key]):,} {key}; the limit is {limit:,}.")

    problems = [("shares", *found) for found in _share_problems(shares)] or [
        ("contracts", index, f"Contract {index} {problem}")
        for index, contract in enumerate(contracts)
        for problem in _contract_problems(contract, shares)
    ]
    if problems:
        lines = _lines(text)
        raise InputError.listing(
            [f"{path.name}, line {lines[key][i]}: {problem}" for key, i, problem in problems]
        )

    book = [Contract(int(c["goal"]), [int(j) for j in c["types"]]) for c in contracts]
    total = math.fsum(shares)
    scaled = f"{path.name}: The shares sum to {total:g}, so they were scaled to sum to 1."
    return Instance.of(shares, book, slots), [] if math.isclose(total, 1) else [scaled]


def read_visits(path: Path, types: int) -> Indexes:
    """One type index on each line. Blank lines are skipped."""
    known, visits = {str(index): index for index in range(types)}, array("i")
    for number, line in enumerate(io.StringIO(_read_text(path)), 1):
        if word := line.strip():
            if word not in known:
                raise InputError(
                    f"{path.name}, line {number}: {_shown(word)} is not a type index "
                    f"from 0 to {types - 1}."
                )
            visits.append(known[word])
    return np.array(visits, np.int32)


def _read_text(path: Path) -> str:
    try:
        with path.open(encoding="utf-8-sig") as file:
            text = file.read(limits.UPLOAD_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} can't be read: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        raise InputError(f"{path.name} is not UTF-8 text.") from error
    if len(text) > limits.UPLOAD_BYTES:
        raise InputError(f"{path.name} is over the limit of {limits.UPLOAD_BYTES // 2**20} MB.")
    return text


def _parse(text: str, name: str) -> Any:
    try:
        return json.loads(text, parse_int=float)  # a float can't overflow, and holds any goal
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: Not valid JSON. {error.msg}.") from error
    except RecursionError as error:
        raise InputError(f"{name}: The JSON is nested too deeply.") from error


def _share_problems(shares: list[Any]) -> Iterator[tuple[int, str]]:
    low, high = _SHARE_RANGE
    for index, share in enumerate(shares):
        if not isinstance(share, float) or not (share == 0 or low <= share <= high):
            yield index, f"Share {index} is {_shown(share)}; use 0, or from {low:g} to {high:g}."
    if not any(shares):
        yield 0, "No type has a share above 0."


def _contract_problems(contract: Any, shares: list[float]) -> Iterator[str]:
    if not isinstance(contract, dict) or not isinstance(contract.get("types"), list):
        yield 'needs a "goal" and a list of "types".'
        return
    goal, types = contract.get("goal"), contract["types"]
    if not _is_whole(goal, limits.GOAL):
        yield f"has the goal {_shown(goal)}; use a whole number from 0 to {limits.GOAL:,}."
    if wrong := [index for index in types if not _is_whole(index, len(shares) - 1)]:
        yield f"targets type {_shown(wrong[0])}; the types are 0 to {len(shares) - 1}."
    elif goal and not any(shares[int(index)] for index in types):
        yield "targets no type that has traffic, so it could never be filled."


def _is_whole(value: Any, most: int) -> bool:
    return isinstance(value, float) and value.is_integer() and 0 <= value <= most


def _shown(value: Any) -> str:
    return f"{value:.15g}" if isinstance(value, float) else json.dumps(value)[:40]


def _lines(text: str) -> dict[str, list[int]]:
    """For each list in the outer object of valid JSON: the line that each item starts on."""
    lines: dict[str, list[int]] = {}
    line, depth, key, before = 1, 0, "", ""
    for token in _TOKENS.findall(text):
        if token == "\n":
            line += 1
            continue
        if depth == 1 and token == ":":
            key = json.loads(before)
            lines[key] = []
        elif depth == 2 and before in ("[", ","):
            lines[key].append(line)
        depth += (token in ("[", "{")) - (token in ("]", "}"))
        before = token
    return lines
