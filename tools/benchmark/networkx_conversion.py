"""networkx_conversion.py plain|weighted: the seconds that NetworkX takes for 10^6 edges, and those of converting."""

import random
import sys
import time

import networkx as nx

import congest


def main() -> None:
    rng = random.Random(1)
    vertices, is_weighted = 200_000, sys.argv[1] == "weighted"
    pairs = [(vertex, (vertex + rng.randrange(1, vertices)) % vertices) for vertex in range(vertices) for _ in range(5)]
    triples = [(one, other, rng.random()) for one, other in pairs]
    start = time.perf_counter()
    graph = nx.Graph()
    graph.add_weighted_edges_from(triples) if is_weighted else graph.add_edges_from(pairs)
    built = time.perf_counter()
    run = congest.run("luby", graph)
    assert run.solution
    seconds = run.record["seconds"]
    print(built - start, time.perf_counter() - built - seconds["simulate"] - seconds["verify"])


if __name__ == "__main__":
    main()
