import copy
import json

import pytest
import yaml

from tests.release import interface
from tests.release.api_breaks import api_breaks
from tests.release.interface import function_arguments, name_breaks

RECORDED = yaml.load(interface.SCHEMA.read_text(), yaml.CSafeLoader)
GONE = object()


def test_nothing_that_was_released_is_broken():
    assert interface.breaks() == []


def test_what_is_new_has_been_recorded():
    advice = "Run `make interface`, so that later changes are held to this one too."
    assert interface.SCHEMA.read_text() == interface.current_schema(), advice
    assert json.loads(interface.NAMES.read_text()) == interface.current_names(), advice


def changed(place, value):
    """`place` is a path of keys, which starts at a route or at a component."""
    document = copy.deepcopy(RECORDED)
    *keys, last = (int(key) if key.startswith("-") else key for key in place.split())
    inner = document["paths"] if place.startswith("/") else document["components"]["schemas"]
    for key in keys:
        inner = inner[key]
    if value is GONE:
        del inner[last]
    else:
        inner[last] = value
    return list(api_breaks(RECORDED, document))


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        ("/api/v1/capacity/", GONE, "GET /api/v1/capacity/: the operation is gone"),
        ("/api/v1/capacity/ get operationId", "other", "operationId changed"),
        ("/api/v1/capacity/ get security", [], "authenticate is gone"),
        ("/api/v1/capacity/ get parameters -1", GONE, "parameters.start is gone"),
        ("/api/v1/capacity/ get parameters -1 required", True, "start is now required"),
        ("/api/v1/contracts/ post responses 201", GONE, "201 is gone"),
        ("/api/v1/simulations/ post requestBody required", True, "a body is now required"),
        ("/api/v1/quotes/ post requestBody content", {}, "no longer application/json"),
        ("Quote properties available", GONE, "200.available is gone"),
        ("Quote properties available type", "string", "available: its type changed"),
        ("Quote properties fits nullable", True, "fits: null is new"),
        ("Quote properties fits", {"oneOf": [{"type": "boolean"}, {"type": "array"}]}, "new form"),
        ("Targeting oneOf -1", GONE, "one of its forms is gone"),
        ("Quote required", [], "fits is now optional"),
        ("Contender properties name", GONE, "200.results[].quote.contending[].name is gone"),
        ("ContractStatus enum", ["booked"], "status: ['canceled', 'candidate'"),
        ("TermsRequest required", ["goal", "pacing"], "body.pacing is now required"),
        ("TermsRequest properties goal maximum", 10, "goal: its maximum changed"),
        ("TermsRequest properties goal minimum", 10, "goal: its minimum changed"),
        ("TermsRequest properties pacing default", "asap", "pacing: its default changed"),
        ("ContractInputRequest properties owner nullable", False, "owner: null is refused"),
    ],
)
def test_a_breaking_change_to_the_api_is_found(place, value, message):
    assert any(message in found for found in changed(place, value))


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("/api/v1/new/", {"get": {}}),
        ("Quote properties extra", {"type": "string"}),
        ("Quote properties fits description", "Other words."),
        ("TermsRequest properties extra", {"type": "string"}),
        ("TermsRequest properties goal maximum", GONE),
        ("TermsRequest required", []),
    ],
)
def test_an_addition_to_the_api_is_no_break(place, value):
    assert changed(place, value) == []


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        (lambda a, b=1, d=0, *, c=2, e=3: 0, []),
        (lambda a=0, b=1, c=2: 0, []),
        (lambda a, b=1: 0, ["f: c is gone"]),
        (lambda a, d=0, b=1, *, c=2: 0, ["f: its positional arguments moved"]),
        (lambda a, b=5, *, c: 0, ["f: the default of b changed", "f: the default of c changed"]),
        (lambda a, b=1, *, c=2, d: 0, ["f: d is new and required"]),
    ],
)
def test_changes_to_arguments_are_judged(later, expected):
    first = {"f": function_arguments(lambda a, b=1, *, c=2: 0)}
    assert list(name_breaks(first, {"f": function_arguments(later)})) == expected


def test_a_lost_command_or_choice_is_found():
    first, later = interface.current_names(), interface.current_names()
    del later["gdplanner plan"]
    role = next(each for each in later["gdplanner create_token"] if each["name"] == "--role")
    role["choices"].remove("sales")
    assert list(name_breaks(first, later)) == [
        "gdplanner create_token: --role has fewer choices",
        "gdplanner plan is gone",
    ]
