"""A wrong answer from a protocol in Python is never ok."""

import math
import random
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import congest

SOLVERS = {
    "cover": "bcs",
    "reach": "flood",
    "gossip": "gossip",
    "exchange": "exchange",
    "bfs_tree": "bfs",
    "distances": "bellman_ford",
    "all_pairs": "apsp",
    "leader": "leader",
    "independent_set": "luby",
    "colouring": "colouring",
    "spanning_forest": "boruvka",
    "matching": "matching",
    "weighted_matching": "weighted_matching",
    "triangles": "triangles",
    "decomposition": "mpx",
}
FLAGS = "in_cover", "in_set", "reached"
PORTS = "parent", "mate", "tree"


def graph_beside_an_edge(seed):
    """Its labels are its positions. The ends of the edge 0–1 may crash."""
    graph = nx.disjoint_union(nx.path_graph(2), nx.connected_watts_strogatz_graph(9, 4, 0.5, seed=seed))
    return congest.read(sorted(graph.edges))


def right_rows(solver, instance, settings):
    """By id, each node's outputs as the node has them."""
    run = congest.run(solver, instance, prune=solver == "bcs", **settings)
    position = {label: index for index, label in enumerate(instance.labels)}
    ports = {node: [sum(edge) - node for edge in instance.hyperedges if node in edge] for node in instance.labels}

    def as_given(column, node, value):
        if isinstance(value, list):
            return [as_given(column, node, item) for item in value]
        if column in PORTS and value is not None:
            return ports[node].index(value)
        return position[value] if column in ("leader", "centre") else value

    columns = {name: cells for name, cells in run.outputs_dict.items() if name != "dual"}
    rows = [{name: as_given(name, node, cells[node]) for name, cells in columns.items()} for node in instance.labels]
    return rows + (run.edge_outputs.to_dict("records") if solver in ("gossip", "exchange") else [])


@pytest.mark.parametrize("crashes", [None, {0: 2, 1: 2}])
@pytest.mark.parametrize("problem", SOLVERS)
def test_one_altered_entry_is_refused(problem, crashes):
    entry = congest.protocols()[SOLVERS[problem]]
    has_source = "a source" in entry["needs"]
    settings = {"source": 2} if has_source else {"rounds": 2} if entry["network"] == "incidence" else {}

    def status_of(rows):
        @congest.protocol(problem=problem, network=entry["network"], needs=["source"] * has_source)
        async def parrot(node, rounds=0):
            node.output = rows[node.id]
            await node.sleep_until(3)

        return congest.run(parrot, instance, crashes=crashes, **settings).status

    for seed in range(3):
        instance, dice = graph_beside_an_edge(seed), random.Random(seed)
        right = right_rows(SOLVERS[problem], instance, settings)
        assert status_of(right) == "ok"
        for column in right[0]:
            needed = [at for at in range(3, 11) if right[at][column] is not None and right[at][column] is not False]
            node = dice.choice(needed)
            value = right[node][column]
            first = value[0] if column == "tree" else value
            wrong = [None, math.nan, math.inf, -1, 0.001, "1", first + 2**32]
            wrong += [False, 2] if column in FLAGS else [11] if column in PORTS else []
            wrong += [first + 1] * (column not in (*FLAGS, *PORTS, "colour"))
            for other in wrong:
                cell = [other, *value[1:]] if column == "tree" else other
                rows = [*right[:node], right[node] | {column: cell}, *right[node + 1 :]]
                assert status_of(rows) in ("invalid", "error"), (seed, column, node, other)


def test_every_problem_is_tried():
    assert {entry["problem"] for entry in congest.protocols().values()} == set(SOLVERS)


def test_a_forgotten_return_is_named():
    @congest.protocol(problem="cover")
    async def forgets(node):
        if node.degree > 1:
            return True

    run = congest.run(forgets, nx.star_graph(9))
    assert run.status == "invalid"
    assert run.error == "the output 'in_cover' of node 1 must be true or false (1 or 0), not None or NaN"


@pytest.mark.parametrize(("answer", "settings"), [(0, {"ids": "sparse", "crashes": {4: 2}}), (True, {})])
def test_a_leader_is_some_nodes_id(answer, settings):
    @congest.protocol(problem="leader")
    async def nobody(node):
        await node.sleep_until(3)
        return answer

    assert "must be the id of a node" in congest.run(nobody, nx.cycle_graph(9), **settings).error


def test_false_is_no_port():
    @congest.protocol(problem="matching")
    async def confused(node):
        return [False, False, None][node.id]

    assert not congest.run(confused, nx.path_graph(3)).ok


def checked_by(*checks):
    @congest.protocol
    async def anything(node):
        return 1

    for check in checks:
        anything.check(check)
    return congest.run(anything, nx.path_graph(4))


@pytest.mark.parametrize(
    ("returned", "error"),
    [
        *((fine, None) for fine in (None, True, np.True_, "", [], (), set(), {}, {"valid": True}, (True, "fine"))),
        (iter([]), None),
        (False, "the check returns False"),
        (np.False_, "the check returns False"),
        (["one", "two"], "one; two"),
        ([(0, 1)], "the check <lambda> finds (0, 1)"),
        ([0], "the check <lambda> finds 0"),
        (list("abcde"), "a; b; c; and 2 more"),
        ((text for text in ["a clash"]), "a clash"),
        ((False, "why"), "why"),
        ({"valid": False}, "the check <lambda> says valid: False"),
        ({"valid": 0, "error": "why"}, "why"),
        (ValueError("why"), "ValueError: why"),
    ],
)
def test_what_a_check_returns(returned, error):
    run = checked_by(lambda run: returned)
    assert (run.status, run.error, run.result["valid"]) == ("invalid" if error else "ok", error, error is None)


@pytest.mark.parametrize(
    "returned",
    [0, 1, 2.5, [True, False], [None], np.array([True]), object(), ValueError, {3: "wrong"}, {"faults": ["one"]}]
    + [(True, ["a fault"]), {"valid": "no"}, {"valid": None}, {"round_bound": "few"}, {"round_bound": math.nan}],
)
def test_a_return_that_is_not_understood_is_an_error(returned):
    run = checked_by(lambda run: returned)
    assert run.status == "error"
    assert "not understood" in run.error or "must be a number" in run.error


def test_a_check_that_is_async_or_yields_does_not_pass_unrun():
    async def never_awaited(run):
        raise AssertionError

    def lazy(run):
        assert run.rounds > 0, "no round"
        yield from ()

    assert "is async" in checked_by(never_awaited).error
    assert checked_by(lazy).error.startswith("no round")


def test_a_field_that_looks_like_a_verdict_is_doubted():
    with pytest.warns(congest.CongestWarning, match="only a field"):
        assert checked_by(lambda run: {"ok": False}).ok


def test_all_checks_run():
    assert checked_by(lambda run: "one", lambda run: None, lambda run: "two").error == "one; two"
    assert checked_by(lambda run: "one", lambda run: 1 / 0).error == "one"
    assert checked_by(lambda run: {"a": 1}, lambda run: {"b": run.result["a"] + 1}).result["b"] == 2


def test_checks_without_asserts_are_doubted():
    script = "import congest\n@congest.protocol\nasync def mine(node): pass\nmine.check(print)"
    for flags, warns in ([], False), (["-O"], True):
        done = subprocess.run([sys.executable, *flags, "-c", script], capture_output=True, text=True, check=True)
        assert ("python -O" in done.stderr) == warns


def test_stress_waits_for_a_case_that_hangs():
    @congest.protocol
    async def stuck(node):
        while node.degree == 2:
            pass

    assert congest.stress(stuck, seconds=0.2, patience=0.6).report["kind"] == "hang"
