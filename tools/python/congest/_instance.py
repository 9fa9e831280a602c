"""A hypergraph in the library's memory, with the caller's labels."""

import functools
import json
import math
import os
import re
from collections.abc import Hashable, Iterable
from typing import Any

from congest import _native
from congest._optional import require
from congest._watch import watch

Path = str | os.PathLike[str]
NUMERAL = re.compile(r"0|-?[1-9][0-9]{0,30}")


def unscaled(values: list[int], decimals: int) -> list[float]:
    return [value / 10**decimals for value in values] if decimals else list(values)


class Instance:
    """What `read` and `generate` give. It takes the place of a graph in any call, and is converted only once.

    >>> import congest
    >>> star = congest.generate("star", vertices=4)
    >>> star.labels, star.hyperedges, star.info["max_degree"]
    ([1, 2, 3, 4], [(1, 2), (1, 3), (1, 4)], 3)
    """

    def __init__(
        self, native: _native.Instance, labels: list[Hashable] | None = None, edge_labels: list[Hashable] | None = None
    ) -> None:
        self._native = native
        self._labels = labels
        self._edge_labels = edge_labels

    @functools.cached_property
    def info(self) -> dict[str, Any]:
        """The `instance` of a record: name, format, vertices, hyperedges, rank, max_degree and the weights' sizes."""
        return dict(json.loads(self._native.info()))

    @property
    def labels(self) -> list[Hashable]:
        """The labels of the vertices. Those from a file are ints if all its names are, and otherwise text."""
        if self._labels is None:
            names = self._native.names()
            are_numbers = all(map(NUMERAL.fullmatch, names))
            self._labels = list(map(int, names) if are_numbers else names) or list(range(1, self._native.vertices + 1))
        return self._labels

    @functools.cached_property
    def hyperedges(self) -> list[tuple[Hashable, ...]]:
        """The edges or hyperedges, each as a tuple of its vertices."""
        return self._native.members(self.labels)

    @property
    def edge_labels(self) -> list[Hashable]:
        """The labels of the hyperedges.

        In a graph they are the ends of each edge. Otherwise they are XGI's ids, the indices in a list or matrix, or the
        numbers in a file, from 1.
        """
        if self._edge_labels is None:
            is_graph = self.info["format"] == "networkx" or not self._native.why_not_a_graph()
            self._edge_labels = list(self.hyperedges if is_graph else range(1, self.info["hyperedges"] + 1))
        return self._edge_labels

    @property
    def weights(self) -> dict[Hashable, float]:
        """The weight of each vertex, by its label and in your units."""
        return dict(zip(self.labels, unscaled(*self._native.weights()), strict=True))

    @property
    def edge_weights(self) -> list[float]:
        """The weight of each edge, in the order of `hyperedges` and in your units."""
        return unscaled(*self._native.edge_weights(False)) or [1] * self.info["hyperedges"]

    @property
    def is_directed(self) -> bool:
        """Whether it was read with `directed=True`. Opposite arcs are then one of the `hyperedges`."""
        return "arcs" in self.info

    @functools.cached_property
    def arcs(self) -> dict[tuple[Hashable, Hashable], float]:
        """The weight of each arc of a directed graph, by its tail and head."""
        arcs = self._native.arcs(self.labels)
        return dict(zip(arcs, unscaled(*self._native.edge_weights(True)), strict=True)) if arcs else {}

    @property
    def edge_inputs(self) -> dict[str, list[float]]:
        """The edges' other numbers, in the order of `hyperedges`, or of `arcs` if directed. A missing one is NaN."""
        return self._native.edge_inputs()

    def to_networkx(self) -> Any:
        """A `networkx.Graph` or `DiGraph`, with the attribute `weight` on nodes and edges, and the edges' inputs."""
        if self.info["rank"] > 2:
            raise _native.InputError(f"{self.info['name']} is no graph: {self._native.why_not_a_graph()}")
        networkx = require("networkx", "to_networkx")
        graph = (networkx.DiGraph if self.is_directed else networkx.Graph)(name=self.info["name"])
        graph.add_nodes_from((label, {"weight": weight}) for label, weight in self.weights.items())
        edges: list[tuple[Hashable, ...]] = list(self.arcs) if self.is_directed else self.hyperedges
        columns = self.edge_inputs | {"weight": list(self.arcs.values()) if self.is_directed else self.edge_weights}
        for index, ends in enumerate(edges):
            known = {name: values[index] for name, values in columns.items() if not math.isnan(values[index])}
            graph.add_edges_from([(ends[0], ends[-1], known)])
        return graph

    def write(self, path: Path, format: str = "") -> None:
        """Writes it to a file. By default the extension decides the format."""
        watch(lambda: self._native.write(os.fspath(path), format))

    def _node_names(self) -> list[Hashable]:
        """Of the incidence network. A client's cannot be its label, since that may also be a vertex's."""
        return [*self.labels, *(f"client:{number}" for number in range(1, self.info["hyperedges"] + 1))]

    def _names_of(self, labels: Iterable[Hashable]) -> list[str]:
        """As files and the command line have them. What is no label passes as text, such as "client:4"."""
        names = dict(zip(self.labels, self._native.names(), strict=False))
        return [names.get(label, str(label)) for label in labels]

    def _changed_to(self, native: _native.Instance, is_dominating_set: bool = False) -> "Instance":
        """The same labels, on what a scenario has made of this instance."""
        edge_labels = self.labels if is_dominating_set else self._edge_labels
        if edge_labels is not None and len(edge_labels) != json.loads(native.info())["hyperedges"]:
            edge_labels = [label for label, ends in zip(edge_labels, self.hyperedges, strict=True) if len(ends) > 1]
        return Instance(native, self.labels, edge_labels)

    def __repr__(self) -> str:
        return "<congest.Instance {name}: {vertices:,} vertices, {hyperedges:,} hyperedges>".format(**self.info)
