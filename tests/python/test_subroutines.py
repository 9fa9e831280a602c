"""Programs in Python that call other protocols."""

import ast
import importlib
import json

import networkx as nx
import pytest
from conftest import EXAMPLES

import congest

GRAPH = nx.convert_node_labels_to_integers(nx.les_miserables_graph())
NUMBER = congest.Message("NUMBER", value=congest.Uint(12))


@pytest.fixture
def examples(example):
    example("luby")
    return importlib.import_module("subroutines")


def test_the_examples_are_right_and_short(examples):
    settings = {"generator": "gnp:n=80,degree=4", "weights": "uniform", "ids": "shuffled"}
    for protocol in examples.line_matching, examples.by_mis, examples.graph_cover:
        assert congest.run(protocol, **settings).result["valid"]
    run = congest.run(examples.clusters, **settings)
    centre, total = run.outputs_dict["centre"], run.outputs_dict["total"]
    assert all(total[v] == sum(w for u, w in run.instance.weights.items() if centre[u] == centre[v]) for v in centre)
    functions = ast.parse((EXAMPLES / "subroutines.py").read_text()).body
    assert max(part.end_lineno - part.lineno for part in functions) <= 10


@congest.protocol(facts=["nodes"])
async def neighbours(node, offset: int = 0):
    node.send_all(NUMBER, node.id + offset)
    return {"ids": sorted((await node.next_round()).values(NUMBER)), "label": f"n{node.id}", "half": node.id / 2}


def test_a_guest_in_python_runs_on_the_square_and_the_line_graph(tmp_path):
    graph = nx.gnp_random_graph(30, 0.12, seed=1)
    on_square, on_edges = (
        congest.Subroutine(neighbours, on="square", offset=1),
        congest.Subroutine(neighbours, "line_graph"),
    )

    @congest.protocol(facts=["neighbour_ids"])
    async def host(node):
        near, edges = await on_square(node), await on_edges(node)
        return {"near": near["ids"], "edges": json.dumps({node.neighbour_id(port): edges[port] for port in edges})}

    run = congest.run(host, graph, bandwidth=8, trace=tmp_path / "t")
    assert run.outputs_dict["near"] == {v: [u + 1 for u in sorted(nx.power(graph, 2)[v])] for v in graph}
    seen = {v: json.loads(text) for v, text in run.outputs_dict["edges"].items()}
    for index, (u, v) in enumerate(graph.edges):
        others = [i for i, edge in enumerate(graph.edges) if i != index and {u, v} & set(edge)]
        assert seen[u][str(v)] == seen[v][str(u)] == {"ids": others, "label": f"n{index}", "half": index / 2}
    assert congest.replay(tmp_path / "t").verify(host)


def test_a_timetable_sends_the_guests_messages_and_takes_its_needs():
    paths = congest.Subroutine("bellman_ford")

    @congest.protocol(problem="distances")
    async def host(node):
        found = await paths(node, rounds=80)
        return found["distance"], found["parent"]

    called, plain = congest.run(host, GRAPH, source=5), congest.run("bellman_ford", GRAPH, source=5)
    assert (called.outputs_dict, called.messages, called.bits) == (plain.outputs_dict, plain.messages, plain.bits)
    assert called.rounds == 80


def test_an_error_names_the_guest_and_stress_finds_it():
    @congest.protocol
    async def fragile(node):
        await node.next_round()
        return 1 // (node.degree - 2)

    guest = congest.Subroutine(fragile, on="line_graph")

    @congest.protocol
    async def host(node):
        await guest(node)

    error = congest.run(host, [("a", "b"), ("b", "c"), ("c", "d")]).error
    assert "node b, for the edge b–c, in fragile's round 2: ZeroDivisionError" in error
    assert congest.stress(host, tries=400).report["hyperedges"] == 3


def test_an_edited_guest_changes_the_callers_identity():
    def identity(offset):
        @congest.protocol
        async def guest(node):
            return node.degree + offset

        called = congest.Subroutine(guest)

        @congest.protocol
        async def host(node):
            return (await called(node))["output"]

        return congest.run(host, GRAPH).record["program"]

    assert identity(1) == identity(1) != identity(2)


def test_mailboxes_shared_coins_and_facts_of_ones_own():
    @congest.protocol(facts=["shared_random"], derived_facts={"edges": lambda instance: len(instance.hyperedges)})
    async def host(node):
        mailbox = congest.Mailbox(node)
        if node.id == 0:
            await node.sleep_until(4)
        if node.id != 1:
            node.send_all(NUMBER, node.id)
        heard = [(await mailbox.receive(port)).read(NUMBER) for port in range(node.degree)] if node.id == 1 else []
        return {
            "heard": heard,
            "coins": [node.shared_random(key).below(10**9) for key in (1, 2)],
            "m": node.known.edges,
        }

    run = congest.run(host, [(0, 1), (1, 2)])
    found = run.outputs_dict
    assert (found["heard"][1], found["m"][2], run.record["facts"]) == ([0, 2], 2, ["shared_random", "edges"])
    assert found["coins"][0] == found["coins"][2] != found["coins"][0][::-1]
