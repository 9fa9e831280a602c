"""Instances from graphs, and from whatever else a caller gives as a network."""

import contextlib
import operator
from collections.abc import Iterable, Mapping
from typing import Any

from congest import _native
from congest._drafts import Reading, begin
from congest._instance import Instance
from congest._native import InputError
from congest._optional import is_a
from congest._tables import attributes_in, checked_labels, from_array, from_edges, from_frame, from_lists, items_of
from congest._watch import Reporter

LIST_FORMATS = ["edgelist", "hyperedges"]
MATRIX_FORMATS = ["mtx", "mtx-rows", "matrix", "matrix-rows", *LIST_FORMATS]


def positions_of(graph: Any) -> list[tuple[float, float]]:
    """From the attribute `pos`, or from labels (row, column). Empty unless all nodes have one or the other."""
    if len(graph) > _native.most_placed_vertices:
        return []
    with contextlib.suppress(TypeError, ValueError):
        return [(float(x), float(y)) for _, (x, y) in graph.nodes(data="pos")]
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        return [(float(operator.index(column)), -float(operator.index(row))) for row, column in graph]
    return []


def from_networkx(graph: Any, reading: Reading) -> Instance:
    labels = list(graph)
    draft = begin(str(graph.name or "graph"), "networkx", labels, is_graph=True)
    draft.set_attributes(attributes for _, attributes in graph.nodes(data=True))
    draft.set_positions(positions_of(graph))
    if graph.is_directed() or graph.is_multigraph():
        draft.add_edges(graph.edges(data=True))
    else:
        draft.add_adjacency(graph.adjacency())
    return Instance(reading.finish(draft, graph.is_directed()), labels)


def is_edge_view(view: object) -> bool:
    return type(view).__module__ == "networkx.classes.reportviews" and "Edge" in type(view).__name__


def from_edge_view(view: Any, reading: Reading) -> Instance:
    """Only its class tells whether it is directed, and whether the item after the ends is a key or data."""
    kind = type(view).__name__
    is_directed, has_data = kind.startswith(("Out", "In")), getattr(view, "_data", False) is not False
    if not has_data and "Multi" not in kind and not (is_directed or reading.directed):
        return from_lists(view, reading)
    return from_edges([[*edge[:2], edge[-1] if has_data else None] for edge in view], reading, is_directed)


def from_neighbours(graph: Mapping[Any, Any], reading: Reading) -> Instance:
    """From each vertex to a list of its neighbours, or to a dict from those to a weight or to attributes."""
    edges = []
    for index, (label, around) in enumerate(graph.items()):
        if isinstance(around, str | bytes) or not isinstance(around, Iterable):
            raise InputError(f"a dict must give each vertex's neighbours, but {label!r} has {around!r:.60}")
        pairs = around.items() if isinstance(around, Mapping) else ((other, None) for other in items_of(index, around))
        for other, given in pairs:
            is_weighted_pair = isinstance(other, tuple) and len(other) == 2 and other not in graph and other[0] in graph
            edges.append(
                (label, other[0], {"weight": other[1]}) if is_weighted_pair else (label, other, attributes_in(given))
            )
    labels = checked_labels([list(graph), *([other] for _, other, _ in edges)])
    draft = begin("graph", "adjlist", labels, is_graph=True)
    draft.add_edges(edges)
    return Instance(reading.finish(draft, True), labels)


def from_xgi(hypergraph: Any, reading: Reading) -> Instance:
    labels, edge_labels = list(hypergraph.nodes), list(hypergraph.edges)
    draft = begin("hypergraph", "xgi", labels, is_graph=False)
    draft.set_attributes(hypergraph.nodes[label] for label in labels)
    edges = hypergraph.edges
    if reading.directed and is_a(hypergraph, "xgi", "DiHypergraph"):
        draft.add_hyperedges(([*edges.tail(edge), *edges.head(edge)], edges[edge]) for edge in edge_labels)
        return Instance(reading.finish(draft, True), labels)
    draft.add_hyperedges((set(edges.members(edge)), edges[edge]) for edge in edge_labels)
    return Instance(
        reading.finish(draft, is_a(hypergraph, "xgi", "DiHypergraph")),
        labels,
        None if reading.directed else edge_labels,
    )


def as_it_is(instance: Instance, reading: Reading) -> Instance:
    if reading.columns:
        raise InputError("columns are chosen where an instance is read, and this one has been")
    return instance


def to_instance(network: Any, reading: Reading) -> Instance:
    conversions: list[tuple[bool, Any, list[str]]] = [
        (isinstance(network, Instance), as_it_is, []),
        (is_a(network, "networkx", "Graph"), from_networkx, []),
        (is_a(network, "xgi", "Hypergraph", "DiHypergraph"), from_xgi, []),
        (is_a(network, "numpy", "ndarray"), from_array, MATRIX_FORMATS),
        (is_a(network, "scipy.sparse", "spmatrix", "sparray"), from_array, MATRIX_FORMATS),
        (is_a(network, "pandas", "DataFrame"), from_frame, MATRIX_FORMATS),
        (is_edge_view(network), from_edge_view, LIST_FORMATS),
        (isinstance(network, Mapping), from_neighbours, []),
        (isinstance(network, Iterable) and not isinstance(network, bytes), from_lists, LIST_FORMATS),
    ]
    kind = type(network).__name__
    convert, formats = next(((convert, formats) for fits, convert, formats in conversions if fits), (None, []))
    if convert is None:
        raise InputError(
            "the network must be a path, a NetworkX graph, an XGI hypergraph, a matrix, a DataFrame, a dict of "
            f"neighbours or a list of lists, not a {kind}"
        )
    if reading.format and reading.format not in formats:
        raise InputError(
            f"format={reading.format!r} does not go with a {kind}" + f"; there are {formats}" * bool(formats)
        )
    try:
        instance: Instance = convert(network, reading)
    finally:
        Reporter().pass_on()
    return instance
