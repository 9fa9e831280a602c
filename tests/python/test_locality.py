"""Nodes that share state, and what a task can require of a protocol."""

import dataclasses
import functools
import json
import random
import subprocess
import sys
import time

import networkx as nx
import numpy as np
import pytest
from conftest import ROOT

import congest

GRADER = ROOT / "examples" / "grader"
PATH = nx.path_graph(100)
VALUE = congest.Message("VALUE", value=congest.Uint(20))
best = 0


def by_default_argument():
    @congest.protocol(problem="leader")
    async def elect(node, seen=[]):  # noqa: B006
        seen.append(node.id)
        await node.next_round()
        return max(seen)

    return elect


def by_class_attribute():
    class Board:
        best = 0

    @congest.protocol(problem="leader")
    async def elect(node):
        Board.best = max(Board.best, node.id)
        await node.next_round()
        return Board.best

    return elect


def by_global():
    globals()["best"] = 0

    @congest.protocol(problem="leader")
    async def elect(node):
        global best
        best = max(best, node.id)
        await node.next_round()
        return best

    return elect


def by_object():
    @dataclasses.dataclass
    class Board:
        ids: dict

        def post(self, node):
            self.ids.setdefault("all", set()).add(node.id)

    board = Board({})

    @congest.protocol(problem="leader")
    async def elect(node):
        board.post(node)
        await node.next_round()
        return max(board.ids["all"])

    return elect


def by_array():
    ids = np.zeros(1, dtype=int)

    @congest.protocol(problem="leader")
    async def elect(node):
        ids[0] = max(ids[0], node.id)
        await node.next_round()
        return int(ids[0])

    return elect


def by_slot():
    @dataclasses.dataclass(slots=True)
    class Slotted:
        most: int = 0

    slotted = Slotted()

    @congest.protocol(problem="leader")
    async def elect(node):
        slotted.most = max(slotted.most, node.id)
        await node.next_round()
        return slotted.most

    return elect


SHARERS = {
    "variable ids": by_array,
    "slotted.most": by_slot,
    "the default of seen": by_default_argument,
    "the class attribute Board.best": by_class_attribute,
    "the global best": by_global,
    "board.ids": by_object,
}


@pytest.mark.parametrize("variable", SHARERS)
def test_shared_state_is_warned_of_and_isolate_fails_it_even_after_a_run(variable):
    elect = SHARERS[variable]()
    with pytest.warns(congest.CongestWarning, match=variable):
        plain = congest.run(elect, PATH)
    assert (plain.status, plain.messages) == ("ok", 0)
    assert variable in plain.record["warning"]
    with pytest.warns(congest.CongestWarning, match=variable):
        isolated = congest.run(elect, PATH, isolate=True)
    assert isolated.status == "invalid"
    assert "not local: with the nodes in separate processes, node 0 has another output" in isolated.error


@pytest.mark.parametrize("variable", SHARERS)
def test_stress_isolates_unasked(variable):
    search = congest.stress(SHARERS[variable](), tries=2000, connected=True)
    assert (search.report["kind"], search.report["vertices"]) == ("not_local", 2)


def test_caches_of_pure_functions_are_fine():
    squares = {}

    def square(number):
        if number not in squares:
            squares[number] = number * number
        return squares[number]

    @functools.cache
    def cube(number):
        return number**3

    @dataclasses.dataclass
    class Powers:
        square: int
        cube: int

    @congest.protocol
    async def powers(node):
        node.send_all(VALUE, square(node.id))
        return Powers(sum((await node.next_round()).values(VALUE)), cube(node.degree))

    run = congest.run(powers, PATH, isolate=True)
    assert (run.status, run.record.get("warning")) == ("ok", None)
    assert run.record["fingerprint"] == congest.run(powers, PATH).record["fingerprint"]


def test_a_cache_of_coins_is_found_even_when_it_is_full():
    @functools.cache
    def priority(node):
        return random.random()

    @congest.protocol
    async def lucky(node):
        return priority(node.id)

    assert [run.status for run in congest.run(lucky, PATH, isolate=True, repeat=2)] == ["invalid"] * 2


def test_isolate_names_the_first_sender_of_foreign_coins():
    @congest.protocol
    async def noisy(node):
        await node.next_round()
        node.send_all(VALUE, random.getrandbits(20) if node.id >= 40 else 0)

    assert "node 40 sends other messages in round 2" in congest.run(noisy, PATH, isolate=True).error


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"loss": 0.2},
        {"crashes": {"fraction": 0.2}},
        {"delay": 3, "synchroniser": "alpha"},
        {"max_rounds": 2},
        {"bandwidth": 3},
    ],
)
def test_isolate_and_timeout_change_nothing_for_a_local_protocol(settings, example):
    def outcome(**more):
        run = congest.run(example("luby"), generator="gnp:n=40", **settings, **more)
        return run.record | {"seconds": 0, "scenario": 0}, run.outputs_dict, run.solution

    assert outcome(isolate=True, timeout=60) == outcome()


def test_a_timeout_keeps_the_counts_so_far_and_its_trace_verifies():
    @congest.protocol
    async def chatter(node):
        while True:
            node.send_all(VALUE, 1)
            await node.next_round()

    run = congest.run(chatter, [(1, 2)], timeout=0.2, trace="run.trace")
    assert (run.status, run.messages) == ("timeout", 2 * run.rounds)
    assert run.rounds > 0
    assert congest.replay("run.trace").verify()


def test_a_sweep_goes_on_after_a_step_that_never_returns():
    @congest.protocol
    async def sleepy(node, seconds=0):
        time.sleep(seconds)

    table = congest.sweep(protocols=sleepy, generator="path:n=2", timeout=0.5, sweep={"seconds": [1000, 0]})
    assert list(table.status) == ["timeout", "ok"]


def test_require_overrides_what_a_protocol_declares():
    @congest.protocol(problem="colouring", outputs=["mine"])
    async def everyone(node):
        return node.id

    everyone.check(lambda _: {"size": 1})
    run = congest.run(everyone, [(1, 2)], require="independent_set")
    assert (run.status, run.record["problem"], run.solution) == ("ok", "independent_set", [2])
    assert congest.run(everyone, PATH, require="independent_set").status == "invalid"
    assert "not those of bfs_tree" in congest.run(everyone, PATH, require="bfs_tree").error
    with pytest.raises(congest.InputError, match="independent_set"):
        congest.run(everyone, PATH, require="independent")


def test_allow_facts_covers_derived_facts_and_those_of_guests():
    mis = congest.Subroutine("luby")

    @congest.protocol
    async def caller(node):
        await mis(node)

    @congest.protocol(derived_facts={"answer": lambda _: 1})
    async def derived(node):
        return node.known.answer

    assert congest.run(caller, PATH, allow_facts=["nodes"]).ok
    for protocol, fact in ((caller, "nodes"), (derived, "answer")):
        with pytest.raises(congest.Unfit, match=f"relies on knowing {fact}, but allow_facts has none"):
            congest.run(protocol, PATH, allow_facts=[])
    with pytest.raises(congest.InputError, match="max_degree"):
        congest.run(caller, PATH, allow_facts=["maxdegree"])


def test_a_parameter_named_timeout_stays_the_protocols():
    @congest.protocol
    async def patient(node, timeout=1):
        return timeout

    assert congest.run(patient, [(1, 2)], timeout=5).outputs_dict == {"output": {1: 5, 2: 5}}


def test_files_with_one_name_are_loaded_together_each_with_its_helpers(tmp_path):
    paths = [tmp_path / student / "work.py" for student in ("a", "b")]
    for rounds, path in enumerate(paths, 1):
        path.parent.mkdir()
        path.with_name("own_constants.py").write_text(f"ROUNDS = {rounds}\n")
        path.write_text(
            "import congest\nfrom own_constants import ROUNDS\n@congest.protocol\n"
            "async def wait(node):\n    for _ in range(ROUNDS):\n        await node.next_round()\n"
        )
    table = congest.compare([congest.load(path)[0] for path in paths], PATH)
    assert list(zip(table.protocol, table.rounds, strict=True)) == [("wait@a.work", 1), ("wait@b.work", 2)]
    assert list(congest.compare("wait", PATH).rounds) == [1, 2]
    assert congest.run("wait@a.work", PATH).rounds == 1
    loads = [word for path in paths for word in ("--load", path)]
    command = [
        sys.executable,
        "-m",
        "congest",
        "compare",
        *loads,
        "--protocol",
        "wait",
        "--generator",
        "path",
        "--json",
    ]
    records = map(json.loads, subprocess.run(command, capture_output=True, check=True).stdout.splitlines())
    assert [(record["protocol"], record["rounds"]) for record in records] == [("wait@a.work", 1), ("wait@b.work", 2)]


def test_the_grader_gives_each_homework_the_right_reason():
    command = [sys.executable, "-B", GRADER / "grade.py", *sorted((GRADER / "homework").glob("*.py"))]
    lines = subprocess.run(command, capture_output=True, check=True, text=True).stdout.splitlines()
    verdicts = dict(line.split(": ", 1) for line in lines)
    reasons = {
        "endless_loop": "timeout: ",
        "honest": "passed",
        "knows_too_much": "refused: mis relies on knowing max_degree",
        "module_random": "invalid: not local",
        "no_problem": "invalid: the neighbours",
        "shared_draws": "invalid: not local",
        "shared_global": "invalid: not local",
        "too_many_bits": "budget_exceeded: ",
        "too_many_rounds": "round_limit: ",
        "wrong_answer": "invalid: node",
    }
    assert {name: verdict[: len(reasons[name])] for name, verdict in verdicts.items()} == reasons
