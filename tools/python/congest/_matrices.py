"""Instances from matrices, which follow SciPy's csgraph."""

from collections.abc import Hashable
from typing import Any

from congest._drafts import Reading, begin
from congest._instance import Instance
from congest._native import InputError
from congest._optional import is_a, require
from congest._watch import warn

Entries = dict[tuple[int, int], Any]


def entries_of(matrix: Any) -> Entries:
    """Those that are edges, row by row. A stored 0 is one, but not in a dense matrix, and inf and NaN never are."""
    numpy = require("numpy", "a matrix")
    if is_a(matrix, "numpy", "ndarray"):
        cells = numpy.asarray(matrix)
        is_stored = ~numpy.ma.getmaskarray(matrix) if is_a(matrix, "numpy.ma", "MaskedArray") else cells != 0
        rows, columns = is_stored.nonzero()
        values = cells[rows, columns]
    else:
        stored = matrix.tocsr(copy=True)
        stored.sum_duplicates()
        # These two formats also store the zeros around their entries.
        if matrix.format in ("bsr", "dia"):
            stored.eliminate_zeros()
        stored = stored.tocoo()
        rows, columns, values = stored.row, stored.col, stored.data
    rows, columns, values = (part[numpy.isfinite(values)] for part in (rows, columns, values))
    # A float32 has fewer digits than the float that `tolist` makes of it.
    numbers = list(values) if values.dtype.kind == "f" and values.itemsize < 8 else values.tolist()
    return dict(zip(zip(rows.tolist(), columns.tolist(), strict=True), numbers, strict=True))


def as_graph(entries: Entries, labels: list[Hashable], reading: Reading) -> Instance:
    is_symmetric = all(entries.get((column, row)) == value for (row, column), value in entries.items())
    if not (is_symmetric or reading.format or reading.directed):
        warn(
            'the square matrix is read as a graph, but it is not symmetric; say directed=True, or format="mtx", '
            'or format="mtx-rows" for a hyperedge per row'
        )
    draft = begin("matrix", "mtx", labels, is_graph=True)
    draft.add_edges(
        (labels[row], labels[column], {"weight": value})
        for (row, column), value in entries.items()
        if row < column or (row > column and not is_symmetric)
    )
    return Instance(reading.finish(draft, not is_symmetric), labels)


def as_hypergraph(entries: Entries, rows: list[Hashable], labels: list[Hashable], reading: Reading) -> Instance:
    members: list[list[Hashable]] = [[] for _ in rows]
    for (row, column), value in entries.items():
        if value != 0:
            members[row].append(labels[column])
    if [] in members:
        raise InputError(f"row {rows[members.index([])]} of the matrix is all 0, so no cover exists")
    draft = begin("matrix", "mtx-rows", labels, is_graph=False)
    draft.add_hyperedges((row, None) for row in members)
    return Instance(reading.finish(draft, False), labels, rows)


def from_matrix(matrix: Any, reading: Reading, rows: Any = None, columns: Any = None) -> Instance:
    """With the labels of its rows and columns, or else their positions."""
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"a matrix must have real numbers, not {matrix.dtype}")
    rows = list(range(matrix.shape[0]) if rows is None else rows)
    columns = list(range(matrix.shape[1]) if columns is None else columns)
    if len(rows) == len(columns) and reading.format not in ("mtx-rows", "matrix-rows"):
        return as_graph(entries_of(matrix), columns, reading)
    return as_hypergraph(entries_of(matrix), rows, columns, reading)
