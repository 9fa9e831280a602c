"""write_graphs.py FOLDER SEEDS: random graphs, as NetworkX and pandas write them, and a line of JSON for each file."""

import json
import random
import sys
from pathlib import Path

import networkx as nx

AWKWARD = ["a b", "#x", 'q"', "l,m", "s;t", "<&>", "g #"]
LABELS = {
    "dense": lambda rng, n: list(range(n)),
    "from_one": lambda rng, n: rng.sample(range(1, n + 1), n),
    "sparse": lambda rng, n: rng.sample(range(10**5), n),
    "words": lambda rng, n: [f"{rng.choice(['ant', 'bee', 'Zoë', 'p', 'n_'])}{index}" for index in range(n)],
    "awkward": lambda rng, n: [rng.choice(AWKWARD) + str(index) for index in range(n)],
    "tuples": lambda rng, n: [divmod(index, 3) for index in range(n)],
}
WEIGHTS = {
    "none": None,
    "unit": lambda rng: 1,
    "small": lambda rng: rng.randint(1, 4),
    "large": lambda rng: rng.randint(0, 10**6),
    "real": lambda rng: rng.random() * 10 ** rng.randint(-5, 3),
}


def random_graph(rng, labels, weigh):
    order = rng.choice([3, 4, 5, 7, 12, 30, 70])
    shape = nx.gnm_random_graph(order, rng.randint(2, 2 * order), seed=rng.randrange(10**9))
    names = LABELS[labels](rng, order)
    graph = nx.Graph()
    graph.add_nodes_from(names)
    graph.add_edges_from((names[one], names[other]) for one, other in shape.edges)
    if weigh:
        nx.set_node_attributes(graph, {node: weigh(rng) for node in graph}, "weight")
        nx.set_edge_attributes(graph, {edge: weigh(rng) for edge in graph.edges}, "weight")
    return graph


def frame(graph):
    return nx.to_pandas_edgelist(graph)


def node_link(graph, path):
    Path(path).write_text(json.dumps(nx.node_link_data(graph)))


def pajek(graph, path):
    bare = nx.Graph(graph.edges(data=True))
    bare.add_nodes_from(graph)
    nx.write_pajek(bare, path)


PLAIN = {"dense", "from_one", "sparse", "words"}
ALL = set(LABELS)
# The extension, the writer, the labels that it can write, and what it keeps:
# i for isolated nodes, n for the weights of nodes, and e for those of edges.
WRITERS = [
    ("edgelist", nx.write_edgelist, PLAIN | {"tuples"}, "e"),
    ("edgelist", lambda graph, path: nx.write_edgelist(graph, path, data=False), PLAIN | {"tuples"}, ""),
    ("edgelist", nx.write_weighted_edgelist, PLAIN | {"tuples"}, "e"),
    ("csv", lambda graph, path: nx.write_edgelist(graph, path, delimiter=","), PLAIN | {"tuples"}, "e"),
    ("tsv", lambda graph, path: nx.write_weighted_edgelist(graph, path, delimiter="\t"), PLAIN, "e"),
    ("adjlist", nx.write_adjlist, PLAIN | {"tuples"}, "i"),
    ("adjlist", lambda graph, path: Path(path).write_text("\n".join(nx.generate_adjlist(graph))), PLAIN, "i"),
    ("gml", nx.write_gml, ALL - {"tuples"}, "ine"),
    ("gexf", nx.write_gexf, ALL, "ine"),
    ("net", pajek, PLAIN | {"tuples"}, "ie"),
    ("json", node_link, ALL, "ine"),
    ("graphml", nx.write_graphml, ALL, "ine"),
    ("g6", nx.write_graph6, {"dense"}, "i"),
    ("g6", lambda graph, path: nx.write_graph6(graph, path, header=False), {"dense"}, "i"),
    ("s6", nx.write_sparse6, {"dense"}, "i"),
    ("csv", lambda graph, path: frame(graph).to_csv(path), ALL, "e"),
    ("csv", lambda graph, path: frame(graph).to_csv(path, index=False), ALL, "e"),
    ("csv", lambda graph, path: frame(graph).to_csv(path, index=False, quoting=1), ALL, "e"),
    ("csv", lambda graph, path: frame(graph).to_csv(path, sep=";", decimal=","), ALL, "e"),
    ("tsv", lambda graph, path: frame(graph).to_csv(path, sep="\t"), ALL, "e"),
    ("csv", lambda graph, path: frame(graph).to_csv(path, index=False, header=False), PLAIN, "e"),
]


def main():
    for seed in range(int(sys.argv[2])):
        rng = random.Random(seed)
        labels = list(LABELS)[seed % len(LABELS)]
        graph = random_graph(rng, labels, WEIGHTS[rng.choice(list(WEIGHTS))])
        for number, (extension, write, can_write, keeps) in enumerate(WRITERS):
            if labels not in can_write:
                continue
            path = f"{sys.argv[1]}/{seed}-{number}.{extension}"
            write(graph, path)
            nodes = {
                str(node): weight if "n" in keeps else 1
                for node, weight in graph.nodes(data="weight", default=1)
                if "i" in keeps or graph.degree(node) > 0
            }
            edges = [
                [str(one), str(other), weight if "e" in keeps else 1]
                for one, other, weight in graph.edges(data="weight", default=1)
            ]
            print(json.dumps({"path": path, "nodes": nodes, "edges": edges}))


main()
