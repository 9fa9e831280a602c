"""The caller's graph as it is: its attributes, its directions, and the objects that hold one."""

import math
import multiprocessing
import pickle
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import xgi

import congest

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"


def weights_of(instance):
    return dict(zip(map(frozenset, instance.hyperedges), instance.edge_weights, strict=True))


def random_digraph(seed):
    rng = random.Random(seed)
    order = rng.randint(2, 60)
    graph = nx.gnm_random_graph(order, rng.randint(1, 4 * order), seed=seed, directed=True)
    nx.set_edge_attributes(graph, {arc: rng.randint(0, 40) / 4 for arc in graph.edges}, "length")
    return graph


@pytest.mark.parametrize("seed", range(40))
def test_directed_distances_agree_with_networkx(seed):
    graph = random_digraph(seed)
    nx.write_graphml(graph, "g.graphml")
    expected = dict.fromkeys(graph, math.inf) | nx.single_source_dijkstra_path_length(graph, 1, weight="length")
    for network, order in ((graph, {}), ("g.graphml", {"ids": "shuffled", "ports": "shuffled", "seed": seed})):
        run = congest.run("bellman_ford", network, directed=True, source=1, **order)
        assert run.ok and run.outputs_dict["distance"] == expected
        flood = congest.run("flood", network, directed=True, source=1, **order)
        assert flood.ok and flood.result["reached"] == 1 + len(nx.descendants(graph, 1))


def test_dropped_directions_are_warned_of_where_they_matter():
    graph = nx.DiGraph([(0, 1), (2, 1)])
    with pytest.warns(congest.CongestWarning, match="directed and not symmetric"):
        congest.run("bellman_ford", graph)
    assert congest.run("luby", graph).ok and congest.run("bfs", nx.path_graph(3).to_directed()).ok
    with pytest.raises(congest.Unfit, match="does not follow directions"):
        congest.run("bfs", graph, directed=True)
    with pytest.raises(congest.InputError, match="read without directions"):
        congest.run("flood", congest.read(graph), directed=True)
    assert nx.utils.edges_equal(congest.read(graph, directed=True).to_networkx().edges, graph.edges)


def test_a_program_reads_arcs_and_edge_inputs():
    capacity = congest.EdgeInput("capacity", int)

    @congest.protocol(needs=["directed", "edge_weights"])
    async def outflow(node):
        out = [port for port in range(node.degree) if node.is_out(port)]
        return sum(node.arc_weight(port) * node.input(capacity, port) for port in out), sum(
            map(node.is_in, range(node.degree))
        )

    graph = nx.DiGraph(
        [(0, 1, {"weight": 2, "capacity": 3}), (1, 0, {"weight": 5, "capacity": 7}), (1, 2, {"capacity": 1})]
    )
    run = congest.run(outflow, graph, directed=True, trace="t")
    assert list(run.outputs_dict.values()) == [{0: 6, 1: 36, 2: 0}, {0: 1, 1: 1, 2: 1}]
    assert congest.replay("t").verify()
    wider = graph.copy()
    wider.edges[1, 2]["capacity"] = 2
    runs = congest.run(outflow, directed=True, sweep={"network": [graph, wider]})
    assert [next(iter(run.outputs_dict.values()))[1] for run in runs] == [36, 37]


def test_edge_inputs_that_no_protocol_reads_leave_the_hash_alone():
    plain, wide = nx.Graph([(0, 1)]), nx.Graph([(0, 1, {"capacity": 3})])
    assert congest.run("luby", plain).record["scenario"] == congest.run("luby", wide).record["scenario"]


def test_a_parameter_keeps_the_name_of_a_later_keyword():
    @congest.protocol
    async def echo(node, directed=False, columns=0):
        return int(directed) + columns

    assert congest.run(echo, [(1, 2)], directed=True, columns=2).outputs_dict == {"output": {1: 3, 2: 3}}


def test_attributes_are_chosen_by_name():
    graph = nx.Graph([("a", "b", {"minutes": 4, "name": "x"}), ("b", "c", {"minutes": 5})])
    graph.nodes["b"]["price"] = 9
    with pytest.warns(congest.CongestWarning, match="minutes"):
        assert congest.run("boruvka", graph).result["weight"] == 2
    assert congest.run("boruvka", graph, columns={"weight": "minutes"}).result["weight"] == 9
    assert congest.run("boruvka", graph, columns={"weight": None}).result["weight"] == 2
    with pytest.warns(congest.CongestWarning, match="2 vertices without 'price'"):
        assert congest.read(graph, columns="vertex_weight=price").weights["b"] == 9
    assert congest.read(graph).edge_inputs == {"minutes": [4, 5]}


def test_matrices_follow_csgraph():
    sparse = scipy.sparse.coo_array(([0, 0, math.inf, math.nan], ([0, 1, 0, 2], [1, 0, 2, 0])), shape=(3, 3))
    masked = np.ma.masked_array(np.zeros((3, 3)), [[1, 0, 1], [0, 1, 1], [1, 1, 1]])
    for matrix in (sparse, sparse.tocsr(), masked):
        assert weights_of(congest.read(matrix)) == {frozenset((0, 1)): 0}
    dense = np.array([[0, 2, math.inf], [2, 0, math.nan], [math.inf, math.nan, 0]])
    assert weights_of(congest.read(dense)) == {frozenset((0, 1)): 2}
    assert congest.read(np.array([[0, 2], [0, 0]]), directed=True).arcs == {(0, 1): 2}
    with pytest.warns(congest.CongestWarning, match='format="edgelist"'):
        congest.read(np.array([[1, 2], [2, 3]]))


def test_frames_dicts_and_views_give_the_same_graph():
    graph = nx.les_miserables_graph()
    edges, matrix = nx.to_pandas_edgelist(graph), nx.to_pandas_adjacency(graph)
    renamed = edges.rename(columns={"source": "name1", "target": "name2"}).assign(line=range(len(edges)))
    for network in (
        edges,
        edges[["weight", "target", "source"]],
        renamed[["line", "name1", "weight", "name2"]],
        matrix,
        matrix.iloc[::-1],
        nx.to_dict_of_dicts(graph),
        {node: {other: data["weight"] for other, data in graph[node].items()} for node in graph},
        {node: [(other, data["weight"]) for other, data in graph[node].items()] for node in graph},
        graph.adj,
        graph.edges(data="weight"),
        graph.edges(data=True),
        list(graph.edges(data=True)),
        nx.MultiGraph(graph).edges(data="weight", keys=True),
    ):
        assert weights_of(congest.read(network)) == weights_of(congest.read(graph))
    assert congest.read({1: [2, 3], 4: []}).labels == [1, 2, 3, 4]
    assert congest.read({"file": ["generator"]}).hyperedges == [("file", "generator")]
    assert congest.read(nx.MultiGraph([(5, 6)]).edges).hyperedges == [(5, 6)]
    assert congest.read(nx.DiGraph([(2, 1)]).edges, directed=True).arcs == {(2, 1): 1}


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (np.array([[1, 2], [2, math.nan], [3, 4]]), "row 1 has nan in the place of a vertex"),
        (pd.DataFrame({"source": [1, 2], "target": [2, None]}), "row 1 has nan"),
        (pd.DataFrame({"u": ["a", "b"], "v": pd.array(["b", None], dtype="string")}), "row 1 has <NA>"),
        ([nx.path_graph(3), nx.path_graph(4)], "is a graph"),
        ([("a", "b", 3), ("b", "c", 4)], "look like weighted edges"),
    ],
)
def test_what_would_be_misread_is_refused(network, words):
    with pytest.raises(congest.InputError, match=words):
        congest.read(network)


def test_xgi_finds_the_weights_in_our_hif():
    congest.read(nx.Graph([(1, 2, {"weight": 2.5})]), weights=[3, 4]).write("g.json")
    hypergraph = xgi.read_hif("g.json")
    assert hypergraph.nodes.attrs("weight").aslist() == [3, 4] and hypergraph.edges.attrs("weight").aslist() == [2.5]


def distance_sum(instance):
    return congest.run("bellman_ford", instance).result["distance_sum"]


def test_an_instance_pickles():
    graph = random_digraph(3)
    nx.set_edge_attributes(graph, 2, "lanes")
    instance = congest.read(graph, directed=True)
    for copy in (
        pickle.loads(pickle.dumps(instance)),
        pickle.loads((FIXTURES / "v1" / "instance.pickle").read_bytes()),
    ):
        assert (copy.info, copy.arcs, copy.edge_inputs) == (instance.info, instance.arcs, instance.edge_inputs)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(distance_sum, [instance]) == [distance_sum(instance)]
