"""Weights and inputs that are given by label."""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from congest._instance import Instance
from congest._native import InputError
from congest._optional import is_a


def by_position(given: Any, instance: Instance, what: str, takes_clients: bool = False) -> list[Any]:
    """From a dict or Series by label, or a sequence in the order of the vertices. None is no value."""
    if is_a(given, "pandas", "Series"):
        given = {
            label: None if is_gap else value for (label, value), is_gap in zip(given.items(), given.isna(), strict=True)
        }
    if isinstance(given, Mapping):
        names = instance.labels
        if takes_clients and not given.keys() <= set(names):
            names = instance._node_names()
        known = set(names)
        for label in given:
            if label not in known:
                raise InputError(f"{what}: {instance.info['name']} has no node {label!r}")
        return [given.get(name) for name in names]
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
        str(name): list(map(cell, by_position(values, instance, f"inputs[{name!r}]", takes_clients=True)))
        for name, values in given.items()
    }
    return instance._changed_to(instance._native.with_inputs(columns))
