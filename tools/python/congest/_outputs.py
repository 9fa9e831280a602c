"""From what the nodes of a Python protocol return to the engine's columns, and from those to the caller's labels."""

import dataclasses
import math
import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from congest import _native
from congest._instance import Instance
from congest._native import ProtocolError

# A column's name, and the word that stands for none in it, if its unit has one.
Declared = Sequence[tuple[str, int | None]]
ByLabel = dict[str, dict[Hashable, Any]]
NO_PORT = 2**32 - 1  # The word for none in a column of ports or ids.


class Column(NamedTuple):
    name: str
    first_node: int
    type: str
    none: int
    is_list: bool
    cells: list[Any]


def plain_item(value: Any) -> object:
    if hasattr(value, "item") and getattr(value, "ndim", None) == 0:
        value = value.item()
    if value is None or isinstance(value, bool | float | str):
        return value
    if isinstance(value, numbers.Integral):
        if not -(2**63) <= int(value) < 2**64:
            raise ProtocolError("an integer of more than 64 bits must be given as a float or as text")
        return int(value)
    if hasattr(value, "__float__") and not hasattr(value, "__len__"):
        return float(value)
    raise ProtocolError(f"a column takes numbers, text, or lists of those, but not {type(value).__name__} within it")


def plain_cell(value: Any) -> object:
    if isinstance(value, set | frozenset):
        value = sorted(value)
    if isinstance(value, list | tuple | range) or getattr(value, "ndim", None) == 1:
        return [plain_item(item) for item in value]
    return plain_item(value)


class Parts(dict[str | int, object]):
    """An output that has been taken apart already."""


def portable(values: list[object]) -> list[object]:
    """For another process, which may not know a user's classes."""
    return [value if value is ... else Parts(parts_of(value)) for value in values]


def parts_of(value: Any) -> dict[str | int, object]:
    """By name, or by position."""
    if isinstance(value, Parts):
        return value
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    elif hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        if not all(isinstance(key, str) and key for key in value):
            raise ProtocolError("the keys of a dict must be the names of columns; give values by port as a list")
        return {key: plain_cell(part) for key, part in value.items()}
    if isinstance(value, tuple):
        return {index: plain_cell(part) for index, part in enumerate(value)}
    return {} if value is None or value is ... else {0: plain_cell(value)}


def column_of(name: str, first_node: int, cells: list[Any], none: int | None) -> Column:
    is_list = any(isinstance(cell, list) for cell in cells)
    if is_list and not all(cell is None or isinstance(cell, list) for cell in cells):
        raise ProtocolError(f"{name!r} is a list at some nodes, and one value at others")
    rows = [cell or [] for cell in cells] if is_list else [cells]
    if none is not None:
        rows = [[None if item == math.inf else item for item in row] for row in rows]
    items = [item for row in rows for item in row if item is not None]
    types = set(map(type, items))
    has_gaps = any(None in row for row in rows)
    if none == NO_PORT and bool in types and (len(types) > 1 or has_gaps):
        raise ProtocolError(f"{name!r} is a port or an id, so it cannot be True or False; None stands for none")
    is_signed = not types & {str} and min(items, default=0) < 0
    gap: object = None
    if str in types:
        if len(types) > 1:
            raise ProtocolError(f"{name!r} is text at some nodes, and a number at others")
        sort, gap = "str", ""
    elif float in types or (has_gaps and none is None) or (is_signed and max(items) >= 2**63):
        sort, gap = "float", math.nan if none is None else math.inf
    else:
        sort = "signed" if is_signed else "bool" if types == {bool} and not has_gaps else "int"
    if has_gaps:
        rows = [[gap if item is None else item for item in row] for row in rows]
    word = 2**63 - 1 if sort == "signed" else none or 2**64 - 1
    return Column(name, first_node, sort, word, is_list, rows if is_list else rows[0])


def by_name(rows: list[dict[str | int, object]], names: Sequence[str], skipped: int) -> dict[str, list[object]]:
    """Positions take the names in order, after those that are `skipped`."""
    keys = dict.fromkeys(key for row in rows for key in row)
    columns: dict[str, list[object]] = {}
    for key in sorted(keys, key=lambda key: key if isinstance(key, int) else math.inf):
        if isinstance(key, str):
            name = key
        elif skipped + key < len(names):
            name = names[skipped + key]
        else:
            name = "output" if len(keys) == 1 and not names else f"output_{skipped + key + 1}"
        earlier = columns.get(name, [None] * len(rows))
        columns[name] = [row.get(key, before) for row, before in zip(rows, earlier, strict=True)]
    return columns


def columns_of(
    vertices: list[object], clients: list[object], declared: Declared, failed_at: list[tuple[int, int]]
) -> list[Column]:
    """On an error in one node's output, `failed_at` gets its side and index. A node that has none gives `...`."""
    sides: tuple[list[dict[str | int, object]], ...] = [], []
    for side, values in enumerate((vertices, clients)):
        try:
            for value in values:
                sides[side].append(parts_of(value))
        except Exception:
            failed_at.append((side, len(sides[side])))
            raise
    names, nones = [name for name, _ in declared], dict(declared)
    of_vertices = by_name(sides[0], names, 0)
    if not of_vertices and names and (not any(sides[1]) or len(names) > 1):
        of_vertices = {names[0]: [None] * len(vertices)}
    # As in C++, the clients' columns come after the servers', if there are names left for them.
    of_clients = by_name(sides[1], names, len(of_vertices) if len(names) > len(of_vertices) else 0)
    everyone = vertices + clients

    def column(name: str, first: int, cells: list[Any]) -> Column:
        """As in C++, a node that has not come to its output gives 0."""
        if nones.get(name) is None and not any(isinstance(cell, list | str) for cell in cells):
            cells = [False if given is ... else cell for cell, given in zip(cells, everyone[first:], strict=False)]
        return column_of(name, first, cells, nones.get(name))

    columns = [column(name, 0, cells + of_clients.pop(name, [])) for name, cells in of_vertices.items()]
    return columns + [column(name, len(vertices), cells) for name, cells in of_clients.items()]


def columns_to_hand_over(values: list[object], declared: Declared, side: int) -> list[Column]:
    """For a caller or a protocol that follows: the declared columns, whatever these nodes gave, then any others."""
    given = by_name(
        [parts_of(value) for value in values], [name for name, _ in declared], side if len(declared) > 1 else 0
    )
    nones = dict(declared) | {name: None for name in given if name not in dict(declared)}
    return [column_of(name, 0, given.get(name, [0] * len(values)), none) for name, none in nones.items()]


def by_label(outputs: _native.Outputs, instance: Instance) -> tuple[ByLabel, ByLabel]:
    """Of the vertices, and of the hyperedges."""
    vertices = instance.labels
    edges = instance.edge_labels if outputs.nodes > len(vertices) else []
    everyone = vertices + edges

    def side(labels: list[Hashable], first: int) -> ByLabel:
        columns = outputs.columns(everyone, first, first + len(labels))
        return {name: dict(zip(labels, cells, strict=True)) for name, cells in columns.items()}

    return side(vertices, 0), side(edges, len(vertices))
