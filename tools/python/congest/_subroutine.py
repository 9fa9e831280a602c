"""Any protocol as a block of another."""

import operator
from collections.abc import Awaitable, Iterable, Mapping
from types import EllipsisType
from typing import Any, Literal

from congest._binding import Binding
from congest._declarations import Declaration, Known, Size, size_in
from congest._native import InputError, Node, ProtocolError
from congest._outputs import NO_PORT
from congest._protocol import Protocol


def whole(value: Any, what: str, least: int = 0, past: int = 2**63) -> int:
    number = operator.index(value) if hasattr(value, "__index__") else None
    is_mask = past == NO_PORT and isinstance(value, bool)
    if number is None or is_mask or not least <= number < past:
        raise ProtocolError(f"a call cannot take {value!r} as {what}")
    return number


def param_text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


class Subroutine(Declaration):
    """A protocol that a program can call: a built-in one by its name, or your own.

    Args:
        on: "graph" and "square" give the node's outputs as a dict, and "incidence" those of its server.
            "line_graph" gives such a dict for each port that took part.
        max_weight: A bound for the weights that calls give, if they can pass the instance's own.
        max_edge_weight: The same for the edges.
        params: The guest's parameters. One may be a function of what all nodes know.

    >>> import congest
    >>> MIS = congest.Subroutine("luby")
    >>> @congest.protocol
    ... async def among_leaves(node):
    ...     found = await MIS(node, ports=[] if node.degree > 1 else [0])
    ...     return found["in_set"]
    >>> congest.run(among_leaves, [("a", "b"), ("b", "c")]).outputs_dict
    {'output': {'a': True, 'b': True, 'c': True}}
    """

    def __init__(
        self,
        guest: str | Protocol,
        /,
        on: Literal["graph", "square", "line_graph", "incidence"] = "graph",
        *,
        max_weight: Size = 0,
        max_edge_weight: Size = 0,
        **params: object,
    ) -> None:
        if not isinstance(guest, str | Protocol):
            raise InputError(f"a subroutine is a built-in protocol's name, or made by congest.protocol, not {guest!r}")
        super().__init__(guest if isinstance(guest, str) else guest.name)
        self._guest = guest
        self.on = on
        self.bounds = max_weight, max_edge_weight
        self.params = params

    def guests(self) -> list[object]:
        return [self._guest if isinstance(self._guest, str) else Binding(self._guest, self.name)]

    def parts(self) -> list[object]:
        """The guest's declarations are its own, so it counts by its identity alone."""
        identities = [guest.identity if isinstance(guest, Binding) else guest for guest in self.guests()]
        return [identities, self.on, self.bounds, self.params]

    def details(self, known: Known) -> tuple[str, object]:
        texts = {name: param_text(value(known) if callable(value) else value) for name, value in self.params.items()}
        return "subroutine", (*self.guests(), (self.on, texts, *(size_in(known, bound) for bound in self.bounds)))

    def __call__(
        self,
        node: Node,
        ports: Iterable[int] | None = None,
        *,
        rounds: int | None = None,
        weight: int | None = None,
        edge_weights: Iterable[int] | Mapping[int, int] | None = None,
        is_source: bool | None = None,
        parent: int | EllipsisType | None = ...,
    ) -> Awaitable[dict[Any, Any]]:
        """Runs the guest on the links that both ends name in `ports`. A node that takes no part names none.

        With `rounds`, all nodes call in the same round, and go on so many rounds later. The other keywords replace
        the guest's inputs. `edge_weights` go by port, and in a dict a port that is left out has 0.
        """
        if is_source not in (None, False, True):
            raise ProtocolError(f"is_source says whether this node is one, and cannot be {is_source!r}")
        if isinstance(edge_weights, Mapping):
            edge_weights = [edge_weights.get(port, 0) for port in range(node.degree)]
        return node._call(
            self,
            None if ports is None else [whole(port, "a port", past=NO_PORT) for port in ports],
            None if rounds is None else whole(rounds, "its rounds"),
            None if weight is None else whole(weight, "a weight"),
            None if edge_weights is None else [whole(one, "an edge weight", least=-(2**63)) for one in edge_weights],
            None if is_source is None else bool(is_source),
            None if parent is ... else NO_PORT if parent is None else whole(parent, "a port", past=NO_PORT),
        )
