import json
import subprocess
import sys
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from gdplanner.engine.policies import trial
from gdplanner.management.commands.simulate import Command

MANAGE = Path(__file__).parent.parent / "manage.py"
INSTANCE = {
    "shares": [0.5, 0.25, 0.25],
    "contracts": [{"goal": 2, "types": [0]}, {"goal": 2, "types": [0, 1]}],
}


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def simulate(*options, instance=INSTANCE, visits=None):
    Path("book.json").write_text(instance if isinstance(instance, str) else json.dumps(instance))
    if visits is not None:
        Path("visits.txt").write_text(visits)
        options += ("--visits", "visits.txt")
    out, err = StringIO(), StringIO()
    call_command(Command(), "book.json", *options, stdout=out, stderr=err)
    return json.loads(out.getvalue()) if "--json" in options else out.getvalue() + err.getvalue()


def one_contract(goal=1, types=(0,), shares=(1, 0)):
    return {"shares": shares, "contracts": [{"goal": goal, "types": types}]}


def test_given_visits_are_traced():
    options = "--policy", "degree-greedy", "--trace", "trace.txt", "--json"
    result = simulate(*options, visits="0\r\n2\n\n 0 \n0\n1\n1\n")
    assert Path("trace.txt").read_text() == "0\n\n0\n1\n1\n"
    assert (result["z_flow"], result["z_hat"], result["optimum"]) == (5.333333, 5, 5)
    assert result["policies"]["degree-greedy"]["consumed"] == 5
    assert result["policies"]["degree-greedy"]["ratio"] == 1


def test_slots_put_several_contracts_on_a_line():
    result = simulate("--slots", "3", "--trace", "trace.txt", "--json", visits="0\n1\n0\n0\n")
    pages = [sorted(line.split()) for line in Path("trace.txt").read_text().splitlines()]
    assert pages == [["0", "1"], ["1"], ["0"]]
    assert (result["z_flow"], result["optimum"]) == (4, 3)


def test_the_seed_decides_the_result():
    def run(seed):
        policies = "--policy", "random", "optimal-online", "--policy", "hwm"
        return simulate(*policies, "--runs", "30", "--seed", seed, "--json")

    assert run("1") == run("1") != run("2")
    assert list(run("1")["policies"]) == ["random", "optimal-online", "hwm"]


def test_an_empty_book_consumes_nothing():
    result = simulate("--json", instance={"shares": [1], "contracts": []})
    assert result["policies"]["adaptive"]["consumed"] == result["optimum"] == result["z_hat"] == 0


def test_the_readable_form_warns_of_shares_that_are_scaled():
    text = simulate(instance=one_contract(7, shares=[3]))
    assert "adaptive 7.0 1.0000" in " ".join(text.split())
    assert "book.json: The shares sum to 3" in text


@pytest.mark.parametrize(
    ("instance", "message"),
    [
        ('{"shares": [1],\n"contracts": [}', r"book\.json, line 2: Not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ("[]", "Expected two lists"),
        ('{"shares": [\n1,\nNaN], "contracts": []}', "line 3: Share 1 is nan"),
        ('{"shares": [], "contracts": []}', "line 1: No type has a share"),
        ('{"a": {"b": [1]}, "shares": [1], "contracts": [\n{},\n\n7]}', "line 4: Contract 1 needs"),
        (one_contract(shares=[1, -1]), "Share 1 is -1"),
        (one_contract(goal=1.5), "Contract 0 has the goal 1.5"),
        (one_contract(goal=True), "Contract 0 has the goal true"),
        (one_contract(goal=10**400), "Contract 0 has the goal inf"),
        (one_contract(types=[2]), "Contract 0 targets type 2; the types are 0 to 1"),
        (one_contract(types=[1]), "Contract 0 targets no type that has traffic"),
        (one_contract(goal=10**12), r"book\.json: .* the limit for a run is 2,000,000,000"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_instance_is_refused(instance, message):
    with pytest.raises(CommandError, match=message):
        simulate(instance=instance)


@pytest.mark.parametrize(
    ("visits", "message"),
    [
        ("0\n\n3\n", r'visits\.txt, line 3: "3" is not a type index from 0 to 2'),
        ("0\n1\n", r"visits\.txt: The visits end after 2, .* adaptive has 2 left .* No policy"),
        ("", "The visits end after 0"),
    ],
)
def test_bad_visits_are_refused(visits, message):
    with pytest.raises(CommandError, match=message):
        simulate(visits=visits)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--policy hwm shale --trace trace.txt", "--trace takes one policy"),
        ("--policy best", "invalid choice: 'best'"),
        ("--slots 0", "--slots must be from 1 to 100"),
        ("--trace nowhere/trace.txt", "can't be written"),
        ("--visits missing.txt", r"missing\.txt can't be read"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(CommandError, match=message):
        simulate(*options.split())


def test_the_online_optimum_refuses_too_many_states():
    with pytest.raises(CommandError, match=r"book\.json: optimal-online needs 10,000,001 states"):
        simulate("--policy", "optimal-online", instance=one_contract(10**7))


def test_drawing_stops_at_the_limit(monkeypatch):
    monkeypatch.setattr(trial, "MOST_VISITS", 256)
    with pytest.raises(CommandError, match=r"book\.json: The visits end after 256"):
        simulate(instance=one_contract(1000))


def test_it_runs_from_the_shell_with_no_database(monkeypatch):
    monkeypatch.setenv("GDPLANNER_DATA_DIR", "data")
    Path("book.json").write_text(json.dumps(INSTANCE))
    command = [sys.executable, MANAGE, "simulate", "book.json", "--policy", "flow-greedy", "--json"]
    assert json.loads(subprocess.check_output(command))["z_hat"] == 5
    assert not Path("data").exists()
