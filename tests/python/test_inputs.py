"""What goes in, and the labels that come out."""

import math
import random
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import xgi

import congest


def test_boruvka_and_apsp_agree_with_networkx():
    graph = nx.les_miserables_graph()
    run = congest.run("boruvka", graph)
    tree = graph.edge_subgraph((node, other) for node, others in run.outputs["tree"].items() for other in others)
    assert nx.is_tree(tree) and len(tree) == len(graph)
    assert tree.size("weight") == run.result["weight"] == nx.minimum_spanning_tree(graph).size("weight")
    assert congest.run("apsp", graph).outputs["eccentricity"].to_dict() == nx.eccentricity(graph)


def test_float_weights_and_a_source_by_label():
    rng = random.Random(1)
    graph = nx.grid_2d_graph(5, 6)
    for _, _, data in graph.edges(data=True):
        data["weight"] = round(rng.random(), 9)
    graph.add_node("alone")
    run = congest.run("bellman_ford", graph, source=(2, 3))
    expected = nx.single_source_dijkstra_path_length(graph, (2, 3)) | {"alone": math.inf}
    assert run.outputs["distance"].to_dict() == pytest.approx(expected)
    assert run.outputs["parent"][(2, 3)] is None
    assert run.outputs["parent"][(0, 0)] in graph[(0, 0)]


def test_a_graph_runs_as_its_file_does():
    rng = random.Random(2)
    graph = nx.gnm_random_graph(40, 100, seed=1)
    nx.set_node_attributes(graph, {node: rng.random() for node in graph}, "weight")
    graph.nodes[0]["weight"] = 1e-9 / 3
    nx.write_graphml(graph, "g.graphml")
    with pytest.warns(congest.CongestWarning, match="rounded"):
        runs = [congest.run("mwhvc", network, policy="local") for network in (graph, "g.graphml", Path("g.graphml"))]
    assert len({run.record["fingerprint"] for run in runs}) == 1
    assert runs[0].solution == runs[1].solution
    assert runs[0].result["weight"] == pytest.approx(sum(graph.nodes[node]["weight"] for node in runs[0].solution))


class Town:
    def __repr__(self):
        return "a town"


def test_any_hashable_labels():
    labels = [1, "1", (1, 2), frozenset({1}), 2.5, Town(), Town(), "", "<b>\n", "\udcff", "client:1"]
    graph = nx.path_graph(labels)
    run = congest.run("bfs", graph, source=labels[-1], trace="t")
    assert list(run.outputs.index) == labels
    assert list(run.outputs["parent"]) == [*labels[1:], None]
    assert congest.replay("t").verify()
    assert "<b>" not in run._repr_html_()
    assert set(congest.run("mwhvc", graph).solution) <= set(labels)


def test_a_gap_leaves_labels_whole():
    mates = congest.run("matching", nx.path_graph([10**18 + 1, 10**18 + 2, 10**18 + 3])).outputs["mate"]
    assert sorted(mate for mate in mates if mate is not None)[-1] > 10**18 + 1
    assert list(mates).count(None) == 1


@pytest.mark.parametrize("weight", [np.float32(0.1), np.float64(0.1), Fraction(1, 10), "0.1"])
def test_numbers_of_other_types(weight):
    graph = nx.Graph([(0, 1, {"weight": weight})])
    graph.nodes[0]["weight"] = weight
    instance = congest.read(graph)
    assert instance.weights == {0: 0.1, 1: 1} and instance.edge_weights == [0.1]


def test_directed_graphs_multigraphs_and_views(capsys):
    multi = nx.MultiDiGraph([(1, 2, {"weight": 5}), (2, 1, {"weight": 3}), (2, 3)])
    instance = congest.read(multi)
    assert (instance.hyperedges, instance.edge_weights) == ([(1, 2), (2, 3)], [3, 1])
    assert "merged 1 repeated edge" in capsys.readouterr().err
    assert congest.read(nx.path_graph(5).subgraph([1, 2, 3])).hyperedges == [(1, 2), (2, 3)]


def test_loops():
    graph = nx.Graph([(1, 1), (1, 2)])
    with pytest.raises(congest.Unfit, match="simple graph"):
        congest.run("bfs", graph)
    assert congest.run("bfs", graph, self_loops="drop").ok
    assert list(congest.run("mwhvc", graph).edge_outputs.index) == [(1,), (1, 2)]
    assert list(congest.run("mwhvc", [[1], [1, 2]], self_loops="drop").edge_outputs.index) == [1]


def test_xgi():
    hypergraph = xgi.Hypergraph({"left": ["a", "b", "c"], "right": ["c", "d"]})
    hypergraph.add_node("e")
    hypergraph.set_node_attributes({"a": 9, "b": 9, "c": 1.5, "d": 9}, name="weight")
    run = congest.run("mwhvc", hypergraph)
    assert (run.solution, run.result["weight"], len(run.outputs)) == (["c"], 1.5, 5)
    assert list(run.edge_outputs.index) == ["left", "right"]
    assert run.edge_outputs["dual"].sum() == pytest.approx(run.result["lower_bound"])


@pytest.mark.parametrize("make", [np.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.lil_array])
def test_matrices(make):
    graph = congest.read(make([[7, 2.5, 0], [2.5, 0, 4], [0, 4, 0]]))
    assert (graph.hyperedges, graph.edge_weights) == ([(0, 1), (1, 2)], [2.5, 4])
    assert congest.read(make([[1, 1, 0], [0, 1, 1]])).hyperedges == [(0, 1), (1, 2)]
    square = make([[1, 1, 1], [0, 1, 0], [0, 0, 1]])
    assert congest.read(square, format="mtx-rows").hyperedges == [(0, 1, 2), (1,), (2,)]
    with pytest.warns(congest.CongestWarning, match="not symmetric"):
        assert congest.read(square).hyperedges == [(0, 1), (0, 2)]


def test_arrays_and_lists_of_edges():
    assert congest.read(np.array([[5, 7], [7, 9], [9, 5]])).hyperedges == [(5, 7), (7, 9), (9, 5)]
    weighted = congest.read(np.array([[5, 7, 0.5], [7, 9, 2]]), format="edgelist")
    assert (weighted.labels, weighted.edge_weights) == ([5, 7, 9], [0.5, 2])
    assert congest.read(iter([{3, 1, 2}, (2, 4)])).hyperedges == [(1, 2, 3), (2, 4)]


def weighing(weight):
    graph = nx.path_graph("ab")
    graph.nodes["b"]["weight"] = weight
    return graph


@pytest.mark.parametrize(
    ("network", "settings", "words"),
    [
        (weighing(-1), {}, "node b: the weight '-1' is negative"),
        (weighing(math.nan), {}, "node b: the weight 'nan' is not a number"),
        (weighing("heavy"), {}, "node b: the weight 'heavy' is not a number"),
        ([[1, 2], []], {}, "hyperedge 2 is empty"),
        ([1, 2], {}, "item 0 of the list"),
        (["ab", "bc"], {}, "item 0 of the list"),
        ([[1, [2]]], {}, "not hashable"),
        ([(1, 2, 0.5)], {}, 'format="edgelist"'),
        ([[0, 1, 1], [1, 0, 1]], {}, "matrix"),
        (np.array([[1, 2, 3], [4, 5, 6]]), {}, "several ways"),
        (np.array([[1, 0, 0], [0, 0, 0]]), {}, "row 1 of the matrix is all 0"),
        (np.zeros(3), {}, "two dimensions"),
        ({1: 2}, {}, "each vertex's neighbours"),
        (pd.DataFrame({"a": [1]}), {}, "two columns"),
        (5, {}, "not a int"),
        ("absent.txt", {}, "no file absent.txt"),
        (None, {}, "no network"),
        ([[1, 2]], {"epsilom": 1}, "did you mean 'epsilon'"),
        ([[1, 2]], {"epsilon": 7}, "epsilon must be"),
        ([[1, 2]], {"seed": -1}, "seed=: seed must be"),
        ([[1, 2]], {"generator": "ring"}, "either"),
        ([[1, 2]], {"format": "gml"}, "does not go with a list"),
        ([[1, 2]], {"source": 1}, "starts from a source"),
        ([[1, 2]], {"weights": [1]}, "1 values for 2 vertices"),
        ([[1, 2]], {"weights": {1: 1, 3: 1}}, "no node 3"),
        ([[1, 2]], {"weights": {1: 1}}, "node 2 has none"),
    ],
)
def test_bad_input(network, settings, words):
    with pytest.raises(ValueError) as caught:
        congest.run("mwhvc", network, **settings)
    assert words in str(caught.value)


def test_a_bad_edge_weight_matters_only_to_protocols_that_read_them():
    graph = nx.Graph([("a", "b", {"weight": None}), ("b", "c", {"weight": "far"})])
    assert congest.run("bfs", graph).ok
    with pytest.raises(congest.Unfit, match="edge b–c: the edge weight 'far'"):
        congest.run("boruvka", graph)


def test_weights_by_label_rule_or_file():
    edges = [("a", "b"), ("b", "c")]
    Path("w.csv").write_text("node,weight\na,1\nb,9\nc,1\n")
    for weights in ({"a": 1, "b": 9, "c": 1}, [1, 9, 1], pd.Series([1, 1, 9], list("acb")), "w.csv", Path("w.csv")):
        assert congest.run("mwhvc", edges, weights=weights).solution == ["a", "c"]
    for rule in ("uniform:min=4,max=4", {"name": "uniform", "min": 4, "max": 4}):
        assert set(congest.read(edges, weights=rule).weights.values()) == {4}


def test_outputs_are_valid_inputs():
    tree = nx.balanced_tree(2, 3)
    depth, parent = congest.Input("depth", int), congest.Input("parent", "port")

    @congest.protocol(outputs={"depth": "plain", "parent": "port"})
    async def echo(node):
        return node.input(depth), node.input(parent)

    first = congest.run("bfs", tree, source=5, outputs="tree.csv")
    for inputs in (first.outputs, first.outputs_dict, "tree.csv"):
        assert congest.run(echo, tree, inputs=inputs, ports="shuffled").outputs_dict == first.outputs_dict


def test_a_dominating_set():
    graph = nx.karate_club_graph()
    run = congest.run("mwhvc", graph, problem="dominating_set", optimum=True)
    assert nx.is_dominating_set(graph, run.solution)
    assert run.result["optimum"] == 4 and list(run.edge_outputs.index) == list(graph)


def test_generate_write_and_read():
    settings = {"seed": 3, "weights": "uniform:max=9", "edge_weights": "uniform:max=9"}
    made = congest.generate("gnp", vertices=30, **settings)
    direct = congest.run("boruvka", generator="gnp:vertices=30", **settings)
    assert congest.run("boruvka", made, seed=3).record["fingerprint"] == direct.record["fingerprint"]
    made.write("made.graphml")
    assert nx.utils.edges_equal(
        congest.read("made.graphml").to_networkx().edges(data=True), made.to_networkx().edges(data=True)
    )
    assert congest.read("made.graphml").weights == made.weights
