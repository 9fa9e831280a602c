"""A user's invariants: what they see, and what it means if they fail."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any, NoReturn

from congest._checks import failed_line, findings_in
from congest._declarations import Known
from congest._instance import Instance
from congest._outputs import ByLabel


class Shown(ByLabel):
    """By name, then by label."""

    def __missing__(self, name: str) -> NoReturn:
        others = f", but {', '.join(self)}" if self else ""
        raise KeyError(f"no value {name!r} is shown{others}; see shows= and node.show")


def both_sides(of_vertices: ByLabel, of_clients: ByLabel) -> tuple[Shown, Shown]:
    """A name that only clients show is among the first too."""
    return Shown(of_clients | of_vertices), Shown(of_clients)


def labels_of_nodes(instance: Instance, nodes: int) -> list[Hashable]:
    return instance.labels + (instance.edge_labels if nodes > len(instance.labels) else [])


@dataclass(frozen=True)
class Snapshot:
    """What an invariant sees. The shown values go by name, then by label. In round 1, `before` is `values`."""

    instance: Instance
    round: int
    values: ByLabel
    before: ByLabel
    edge_values: ByLabel
    edge_before: ByLabel
    halted: set[Hashable]
    crashed: set[Hashable]
    known: Known


Invariant = Callable[[Snapshot], object]
# The invariant's name, the positions of the nodes that it names, and its words.
Breach = tuple[str, list[int], str]


def is_by_label(returned: object) -> bool:
    """An invariant has no fields to give, so any dict but a verdict lists what is wrong."""
    return isinstance(returned, Mapping) and "valid" not in returned


class InvariantWatch:
    """Of one run."""

    def __init__(self, invariants: Sequence[Invariant], instance: Instance, nodes: int, known: Known) -> None:
        self._invariants = invariants
        self._instance = instance
        self._known = known
        self._before: tuple[Shown, Shown] | None = None
        self.labels = labels_of_nodes(instance, nodes)

    def __call__(
        self, number: int, shown: tuple[ByLabel, ByLabel], halted: set[Hashable], crashed: set[Hashable]
    ) -> Breach | None:
        now = both_sides(*shown)
        before, self._before = self._before or now, now
        state = Snapshot(self._instance, number, now[0], before[0], now[1], before[1], halted, crashed, self._known)
        return next(filter(None, (self._breach_of(invariant, state) for invariant in self._invariants)), None)

    def _breach_of(self, invariant: Invariant, state: Snapshot) -> Breach | None:
        name = getattr(invariant, "__name__", repr(invariant))
        try:
            returned: Any = invariant(state)
            returned = list(returned) if isinstance(returned, Iterator | Set) or is_by_label(returned) else returned
        except AssertionError as error:
            nodes = self._positions_in(error.args)
            return name, nodes, "" if nodes else str(error) or failed_line(error)
        if nodes := self._positions_in(returned) if isinstance(returned, list) else []:
            return name, nodes, ""
        faults = findings_in(name, returned).faults
        return (name, [], "" if returned is False else "; ".join(faults)) if faults else None

    def _positions_in(self, items: Sequence[Any]) -> list[int]:
        """Empty unless all are labels of vertices, names such as "client:4", or lists of those such as edges."""
        if not items:
            return []
        names = self._instance._node_names()[: len(self.labels)]
        positions = {name: position for position, name in reversed(list(enumerate(names)))}
        found: list[int] = []
        pending = list(reversed(items))
        while pending:
            item = pending.pop()
            try:
                is_label = not isinstance(item, bool) and item in positions
            except TypeError:
                is_label = False
            if is_label:
                found.append(positions[item])
            elif isinstance(item, list | tuple | Set):
                pending += reversed(list(item))
            else:
                return []
        return list(dict.fromkeys(found))
