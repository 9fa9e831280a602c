"""Instances from graphs, hypergraphs, matrices and lists."""

import contextlib
import itertools
import numbers
import operator
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from congest import _native
from congest._instance import Instance
from congest._native import InputError
from congest._optional import is_a
from congest._watch import Reporter, warn

MATRIX_FORMATS = {
    "mtx": "an adjacency matrix",
    "mtx-rows": "a hyperedge per row, of the columns that are not 0",
    "edgelist": "two vertices per row, and perhaps a weight",
    "hyperedges": "a hyperedge per row, of the vertices that it lists",
}


def names_of(labels: list[Hashable]) -> list[str]:
    """Traces and errors need a different text for each label, but 1 and "1" print alike."""
    spellings: tuple[Callable[[object], str], ...] = str, repr
    for spell in spellings:
        names = list(map(spell, labels))
        if len(set(names)) == len(names) and "" not in names:
            return names
    return [f"{name}#{position}" for position, name in enumerate(names)]


def begin(name: str, format: str, labels: list[Hashable], is_graph: bool) -> _native.Draft:
    positions = {label: position for position, label in enumerate(labels)}
    return _native.Draft(name, format, positions, names_of(labels), is_graph)


def positions_of(graph: Any) -> list[tuple[float, float]]:
    """From the attribute `pos`, or from labels (row, column). Empty unless all nodes have one or the other."""
    if len(graph) > _native.most_placed_vertices:
        return []
    with contextlib.suppress(TypeError, ValueError):
        return [(float(x), float(y)) for _, (x, y) in graph.nodes(data="pos")]
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        return [(float(operator.index(column)), -float(operator.index(row))) for row, column in graph]
    return []


def from_networkx(graph: Any) -> Instance:
    labels = list(graph)
    draft = begin(str(graph.name or "graph"), "networkx", labels, is_graph=True)
    draft.set_weights(weight for _, weight in graph.nodes(data="weight"))
    draft.set_positions(positions_of(graph))
    if graph.is_directed() or graph.is_multigraph():
        draft.add_edges(graph.edges(data="weight"))
    else:
        draft.add_adjacency(graph.adjacency())
    return Instance(draft.finish(), labels)


def from_xgi(hypergraph: Any) -> Instance:
    labels, edge_labels = list(hypergraph.nodes), list(hypergraph.edges)
    draft = begin("hypergraph", "xgi", labels, is_graph=False)
    draft.set_weights(hypergraph.nodes[label].get("weight") for label in labels)
    edges = hypergraph.edges
    draft.add_hyperedges((set(edges.members(edge)), edges[edge].get("weight")) for edge in edge_labels)
    return Instance(draft.finish(), labels, edge_labels)


def labels_in(rows: Iterable[Iterable[Hashable]]) -> list[Hashable]:
    """Integers in ascending order, as in a file, and others in the order in which they come."""
    labels: list[Any] = list(dict.fromkeys(itertools.chain.from_iterable(rows)))
    return sorted(labels) if all(isinstance(label, numbers.Integral) for label in labels) else labels


def members_of(index: int, row: Any) -> list[Hashable]:
    if isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable):
        raise InputError(f"item {index} of the list must be a list of vertices, not {row!r:.60}")
    members = row.tolist() if hasattr(row, "tolist") else list(row)
    for member in members:
        if not isinstance(member, Hashable):
            raise InputError(f"item {index} of the list has {member!r:.60}, which is not hashable, so no label")
    if isinstance(row, set | frozenset):
        # A set's own order can differ from one process to the next.
        return sorted(members, key=lambda label: (0, label) if isinstance(label, int) else (1, repr(label)))
    return list(members)


def from_lists(given: Iterable[Any], format: str) -> Instance:
    rows = [members_of(index, row) for index, row in enumerate(given)]
    widths = set(map(len, rows))
    if format == "edgelist":
        if not widths <= {2, 3}:
            raise InputError("an edge list has two vertices in each row, and perhaps a weight")
        labels = labels_in(row[:2] for row in rows)
        draft = begin("edges", "edgelist", labels, is_graph=True)
        draft.add_edges([*row, None] for row in rows)
        return Instance(draft.finish(), labels)
    labels = labels_in(rows)
    if (
        not format
        and widths == {3}
        and any(isinstance(row[2], float) and not isinstance(row[0], float) for row in rows)
    ):
        raise InputError(
            'the rows look like weighted edges; say format="edgelist", or format="hyperedges" if they are not'
        )
    if not format and len(widths) == 1 and max(widths) > 2 and set(labels) <= {0, 1}:
        raise InputError("the rows look like a matrix; make a numpy.array of them")
    draft = begin("lists", "hyperedges", labels, is_graph=False)
    draft.add_hyperedges((row, None) for row in rows)
    return Instance(draft.finish(), labels, list(range(len(rows))))


def from_entries(
    shape: tuple[int, int], rows: list[int], columns: list[int], values: list[Any], format: str
) -> Instance:
    """Of the entries that are not 0, by the rules for Matrix Market files."""
    labels: list[Hashable] = list(range(shape[1]))
    if format == "mtx" and shape[0] == shape[1]:
        draft = begin("matrix", "mtx", labels, is_graph=True)
        entries = dict(zip(zip(rows, columns, strict=True), values, strict=True))
        draft.add_edges(
            (row, column, value)
            for (row, column), value in entries.items()
            if row < column or (row > column and entries.get((column, row)) != value)
        )
        return Instance(draft.finish(), labels)
    members: list[list[int]] = [[] for _ in range(shape[0])]
    for row, column in zip(rows, columns, strict=True):
        members[row].append(column)
    if [] in members:
        raise InputError(f"row {members.index([])} of the matrix is all 0, so no cover exists")
    draft = begin("matrix", "mtx-rows", labels, is_graph=False)
    draft.add_hyperedges((row, None) for row in members)
    return Instance(draft.finish(), labels, list(range(shape[0])))


def from_matrix(matrix: Any, format: str) -> Instance:
    is_dense = is_a(matrix, "numpy", "ndarray")
    if matrix.ndim != 2:
        raise InputError(f"an array must have two dimensions, not the shape {matrix.shape}")
    is_square = matrix.shape[0] == matrix.shape[1]
    is_numeric = matrix.dtype.kind in "biuf"
    if is_dense and not format and not (is_numeric and (is_square or ((matrix == 0) | (matrix == 1)).all())):
        if matrix.shape[1] != 2:
            choices = "; ".join(f'format="{name}" for {meaning}' for name, meaning in list(MATRIX_FORMATS.items())[1:])
            raise InputError(f"an array of the shape {matrix.shape} can be read in several ways; say {choices}")
        format = "edgelist"
    if format in ("edgelist", "hyperedges"):
        rows = (matrix if is_dense else matrix.toarray()).tolist()
        whole = [[int(item) if isinstance(item, float) and item.is_integer() else item for item in row] for row in rows]
        return from_lists(whole, format)
    if not is_numeric:
        raise InputError(f"a matrix must have real numbers, not {matrix.dtype}")
    if not is_dense:
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
    row_indices, column_indices = matrix.nonzero()
    values = matrix.data if not is_dense else matrix.__array__()[row_indices, column_indices]
    if not format and is_square and (matrix != matrix.T).sum():
        warn(
            'the square matrix is read as a graph, but it is not symmetric; say format="mtx", or format="mtx-rows" '
            "for a hyperedge per row"
        )
    # A float32 has fewer digits than the float that `tolist` makes of it.
    numbers_given = list(values) if values.dtype.kind == "f" and values.itemsize < 8 else values.tolist()
    return from_entries(matrix.shape, row_indices.tolist(), column_indices.tolist(), numbers_given, format or "mtx")


def to_instance(network: Any, format: str = "") -> Instance:
    is_matrix = is_a(network, "numpy", "ndarray") or is_a(network, "scipy.sparse", "spmatrix", "sparray")
    is_list = isinstance(network, Iterable) and not isinstance(network, Mapping | bytes) and not is_matrix
    is_graph, is_hypergraph = is_a(network, "networkx", "Graph"), is_a(network, "xgi", "Hypergraph", "DiHypergraph")
    is_list = is_list and not (is_graph or is_hypergraph or is_a(network, "pandas", "DataFrame"))
    formats = list(MATRIX_FORMATS) if is_matrix else ["edgelist", "hyperedges"] if is_list else []
    if format and format not in formats:
        raise InputError(
            f"format={format!r} does not go with a {type(network).__name__}" + f"; there are {formats}" * bool(formats)
        )
    if isinstance(network, Instance):
        return network
    if not (is_graph or is_hypergraph or is_matrix or is_list):
        raise InputError(
            "the network must be a path, a NetworkX graph, an XGI hypergraph, a matrix or a list of lists, "
            f"not a {type(network).__name__}"
        )
    try:
        if is_graph or is_hypergraph:
            return from_networkx(network) if is_graph else from_xgi(network)
        return from_matrix(network, format) if is_matrix else from_lists(network, format)
    finally:
        Reporter().pass_on()


def by_position(given: Any, instance: Instance, what: str) -> list[Any]:
    """From a dict or Series by label, or a sequence in the order of the vertices. None is no value."""
    if is_a(given, "pandas", "Series"):
        given = {
            label: None if is_gap else value for (label, value), is_gap in zip(given.items(), given.isna(), strict=True)
        }
    if isinstance(given, Mapping):
        labels = set(instance.labels)
        for label in given:
            if label not in labels:
                raise InputError(f"{what}: {instance.info['name']} has no node {label!r}")
        return [given.get(label) for label in instance.labels]
    values = list(given) if isinstance(given, Iterable) else [given]
    if len(values) != len(instance.labels):
        raise InputError(f"{what}: there are {len(values)} values for {len(instance.labels)} vertices")
    return values


def with_weights(instance: Instance, given: Any) -> Instance:
    weights = by_position(given, instance, "weights")
    for label, weight in zip(instance.labels, weights, strict=True):
        if weight is None:
            raise InputError(f"weights: the node {label!r} has none")
    return instance._changed_to(instance._native.with_weights(weights))


def with_inputs(instance: Instance, given: Any) -> Instance:
    if is_a(given, "pandas", "DataFrame") and "node" in given.columns:
        given = given.set_index("node")
    if not hasattr(given, "items"):
        raise InputError(f"inputs must be a path, a DataFrame, or a dict of columns, not a {type(given).__name__}")
    names = dict(zip(instance.labels, instance._native.names(), strict=False))

    def cell(value: Any) -> object:
        """A neighbour is given by its label."""
        return (
            value if isinstance(value, numbers.Number) or not isinstance(value, Hashable) else names.get(value, value)
        )

    columns = {
        str(name): list(map(cell, by_position(values, instance, f"inputs[{name!r}]"))) for name, values in given.items()
    }
    return instance._changed_to(instance._native.with_inputs(columns))
