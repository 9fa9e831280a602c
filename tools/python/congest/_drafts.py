"""What the conversions of all objects share."""

import itertools
import numbers
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

from congest import _native
from congest._optional import is_a


@dataclass
class Reading:
    """The settings that say how to read an object."""

    format: str = ""
    columns: Any = field(default_factory=dict)
    directed: bool = False

    def finish(self, draft: _native.Draft, is_directed: bool | None) -> _native.Instance:
        """`is_directed` is what the object says of itself, and None if it does not."""
        return draft.finish(is_directed, self.columns, self.directed)


def is_missing(value: object) -> bool:
    """None, NaN, or one of the gaps of pandas."""
    if value is None or (isinstance(value, numbers.Real) and value != value):
        return True
    return is_a(value, "pandas.api.typing", "NAType", "NaTType")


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


def labels_in(rows: Iterable[Iterable[Hashable]]) -> list[Hashable]:
    """Integers in ascending order, as in a file, and others in the order in which they come."""
    labels: list[Any] = list(dict.fromkeys(itertools.chain.from_iterable(rows)))
    return sorted(labels) if all(isinstance(label, numbers.Integral) for label in labels) else labels
