"""The two requirements files pin exactly what pyproject.toml asks for."""

import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.live.installation import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
RUNNING = PROJECT["dependencies"]
TESTING = RUNNING + PROJECT["optional-dependencies"]["dev"]


def pins(file_name):
    """Those that apply on this platform."""
    lines = map(Requirement, (ROOT / file_name).read_text().splitlines())
    return {
        canonicalize_name(pin.name): str(pin.specifier).removeprefix("==")
        for pin in lines
        if not pin.marker or pin.marker.evaluate()
    }


def drift(asked, pinned):
    """Follows each package's own requirements, from its installed metadata."""
    waiting, seen = list(map(Requirement, asked)), set()
    while waiting:
        need = waiting.pop()
        name = canonicalize_name(need.name)
        if name not in pinned or not need.specifier.contains(pinned[name], prereleases=True):
            yield f"{need.name}{need.specifier} is needed, and {pinned.get(name)} is pinned"
            continue
        for extra in {"", *need.extras}:
            if (name, extra) not in seen:
                seen.add((name, extra))
                inner = map(Requirement, metadata.requires(name) or [])
                waiting += [n for n in inner if not n.marker or n.marker.evaluate({"extra": extra})]
    yield from (f"{name} is pinned, and not needed" for name in pinned if (name, "") not in seen)


@pytest.mark.parametrize(
    ("asked", "file_name"), [(RUNNING, "requirements.txt"), (TESTING, "requirements-dev.txt")]
)
def test_the_pins_follow_from_the_project(asked, file_name):
    assert list(drift(asked, pins(file_name))) == [], "Run `make requirements`."


def test_the_tests_run_on_the_versions_that_users_get():
    pinned = pins("requirements.txt")
    assert pinned.items() <= pins("requirements-dev.txt").items()
    assert pinned == {name: metadata.version(name) for name in pinned}


def test_drift_either_way_is_noticed():
    pinned = pins("requirements.txt")
    assert list(drift([*RUNNING, "ruff"], pinned)) == ["ruff is needed, and None is pinned"]
    assert "django<5 is needed" in next(drift([*RUNNING, "django<5"], pinned))
    assert list(drift(RUNNING, pinned | {"ruff": "1"})) == ["ruff is pinned, and not needed"]
