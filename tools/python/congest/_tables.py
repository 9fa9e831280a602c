"""Instances from lists, arrays and data frames whose rows are edges or hyperedges."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from congest import _native
from congest._drafts import Reading, begin, is_missing, labels_in
from congest._instance import Instance
from congest._matrices import from_matrix
from congest._native import InputError
from congest._optional import is_a
from congest._watch import warn

ROWS_LOOKED_AT = 1000


def whole(item: Any) -> Any:
    """A column of ids turns into floats beside one of weights."""
    return int(item) if isinstance(item, float) and item.is_integer() else item


def items_of(index: int, row: Any) -> list[Any]:
    if is_a(row, "networkx", "Graph") or is_a(row, "xgi", "Hypergraph") or isinstance(row, Instance):
        raise InputError(f'item {index} of the list is a graph; give several as sweep={{"network": graphs}}')
    if isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable):
        raise InputError(f"item {index} of the list must be a list of vertices, not {row!r:.60}")
    if isinstance(row, set | frozenset):
        # A set's own order can differ from one process to the next.
        return sorted(row, key=lambda label: (0, label) if isinstance(label, int) else (1, repr(label)))
    return list(row.tolist() if hasattr(row, "tolist") else row)


def checked_labels(rows: list[list[Any]]) -> list[Hashable]:
    try:
        labels = labels_in(rows)
        if not any(map(is_missing, labels)):
            return labels
    except TypeError:
        pass
    for index, row in enumerate(rows):
        for item in row:
            if is_missing(item):
                raise InputError(f"row {index} has {item!r} in the place of a vertex")
            if not isinstance(item, Hashable):
                raise InputError(f"item {index} of the list has {item!r:.60}, which is not hashable, so no label")
    raise InputError("a vertex of the list is not hashable, so no label")


def from_edges(rows: list[list[Any]], reading: Reading, is_directed: bool | None = None) -> Instance:
    """Two vertices in each row, and perhaps a weight or a dict of attributes."""
    if not set(map(len, rows)) <= {2, 3}:
        raise InputError("an edge list has two vertices in each row, and perhaps a weight")
    labels = checked_labels([row[:2] for row in rows])
    draft = begin("edges", "edgelist", labels, is_graph=True)
    draft.add_edges((*row[:2], attributes_in(row[2]) if len(row) == 3 else None) for row in rows)
    return Instance(reading.finish(draft, is_directed), labels)


def attributes_in(given: object) -> object:
    return given if given is None or isinstance(given, Mapping) else {"weight": given}


def from_lists(given: Iterable[Any], reading: Reading) -> Instance:
    rows = [items_of(index, row) for index, row in enumerate(given)]
    widths = set(map(len, rows))
    has_attributes = widths <= {2, 3} and any(len(row) == 3 and isinstance(row[2], Mapping) for row in rows)
    if reading.format == "edgelist" or (not reading.format and (has_attributes or reading.directed)):
        return from_edges(rows, reading)
    if not reading.format and widths == {3}:
        first, third = ({type(row[column]) for row in rows} for column in (0, 2))
        if (float in third and float not in first) or (first == {str} and str not in third):
            raise InputError(
                'the rows look like weighted edges; say format="edgelist", or format="hyperedges" if they are not'
            )
    labels = checked_labels(rows)
    if not reading.format and len(widths) == 1 and max(widths) > 2:
        has_empty_diagonal = len(rows) == max(widths) and all(row[index] == 0 for index, row in enumerate(rows))
        if set(labels) <= {0, 1} or (has_empty_diagonal and any(len(set(row)) < len(row) for row in rows)):
            raise InputError("the rows look like a matrix; make a numpy.array of them")
    draft = begin("lists", "hyperedges", labels, is_graph=False)
    draft.add_hyperedges((row, None) for row in rows)
    return Instance(reading.finish(draft, None), labels, list(range(len(rows))))


def from_array(array: Any, reading: Reading) -> Instance:
    if array.ndim != 2:
        raise InputError(f"an array must have two dimensions, not the shape {array.shape}")
    is_dense = is_a(array, "numpy", "ndarray")
    if is_dense and not reading.format:
        is_numeric = array.dtype.kind in "biuf"
        is_binary = is_numeric and ((array == 0) | (array == 1)).all()
        if not (is_binary or (is_numeric and array.shape[0] == array.shape[1])):
            if array.shape[1] != 2:
                raise InputError(
                    f'an array of the shape {array.shape} can be read in several ways; say format="mtx-rows" for a '
                    'hyperedge per row, of the columns that are not 0; format="edgelist" for two vertices per row, '
                    'and perhaps a weight; format="hyperedges" for a hyperedge per row, of the vertices that it lists'
                )
            reading = replace(reading, format="edgelist")
        elif array.shape == (2, 2) and not is_binary and (array[0, 0] != 0 or array[1, 1] != 0):
            warn('the 2 by 2 array is read as a matrix; say format="mtx", or format="edgelist" if it is two edges')
            reading = replace(reading, format="mtx")
    if reading.format not in ("edgelist", "hyperedges"):
        return from_matrix(array, reading)
    return from_lists([list(map(whole, row)) for row in (array if is_dense else array.toarray()).tolist()], reading)


def as_matrix(frame: Any, reading: Reading) -> Instance | None:
    """None if the frame is better taken as a list of edges."""
    is_numeric = all(dtype.kind in "biuf" for dtype in frame.dtypes)
    by_text = {str(label): position for position, label in enumerate(frame.columns)}
    is_square = len(by_text) == len(frame.columns) == len(frame) and set(map(str, frame.index)) == by_text.keys()
    if not reading.format:
        has_positions_only = is_a(frame.columns, "pandas", "RangeIndex") and is_a(frame.index, "pandas", "RangeIndex")
        if not is_numeric or reading.columns:
            return None
        if has_positions_only:
            return from_array(frame.to_numpy(), reading) if is_square else None
        if not is_square and not (len(frame.columns) > 2 and frame.isin([0, 1]).to_numpy().all()):
            return None
    if not is_numeric:
        raise InputError("a matrix must have real numbers; set_index makes a column the names of the rows")
    if is_square:
        frame = frame.iloc[:, [by_text[str(label)] for label in frame.index]]
    elif len(frame) == len(frame.columns) and not reading.format and not is_a(frame.index, "pandas", "RangeIndex"):
        warn('the rows have other labels than the columns; format="mtx-rows" makes each row a hyperedge')
    if not frame.columns.is_unique:
        raise InputError("each vertex of the matrix needs a label of its own")
    cells = frame.to_numpy() if frame.to_numpy().dtype.kind in "biuf" else frame.to_numpy(float, na_value=0)
    return from_matrix(cells, reading, frame.index, frame.index if is_square else frame.columns)


def from_frame(frame: Any, reading: Reading) -> Instance:
    if reading.format == "hyperedges":
        return from_lists([[whole(item) for item in row if not is_missing(item)] for row in frame.values], reading)
    if reading.format != "edgelist" and (matrix := as_matrix(frame, reading)):
        return matrix
    if len(frame.columns) < 2:
        raise InputError("a DataFrame must be a matrix, or have two columns with the ends of the edges")
    names = list(map(str, frame.columns))
    columns = [frame.iloc[:, position].tolist() for position in range(len(names))]
    looked_at = range(0, len(frame), max(1, len(frame) // ROWS_LOOKED_AT))
    sample = [["" if is_missing(cells[row]) else ascii_text(cells[row]) for cells in columns] for row in looked_at]
    source, target, weight, doubt = _native.edge_columns(names, sample, reading.columns)
    if doubt:
        warn(doubt)
    ends = [[whole(one), whole(other)] for one, other in zip(columns[source], columns[target], strict=True)]
    labels = checked_labels(ends)
    further = [(name, columns[position]) for position, name in enumerate(names) if position not in (source, target)]
    draft = begin("table", "edgelist", labels, is_graph=True)
    draft.set_columns(names[source], names[target], "" if weight is None else names[weight])
    draft.add_edges((*pair, {name: cells[row] for name, cells in further}) for row, pair in enumerate(ends))
    return Instance(reading.finish(draft, None), labels)


def ascii_text(cell: object) -> str:
    return str(whole(cell)).encode("ascii", "backslashreplace").decode()
