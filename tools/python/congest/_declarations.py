"""What a protocol declares before round 1: kinds of message with their fields, and the inputs that it reads."""

import itertools
import operator
from collections.abc import Callable, Mapping
from types import SimpleNamespace
from typing import Any, Literal, NoReturn

from congest._native import InputError, ProtocolError


class Known:
    """What all nodes know before round 1: the protocol's `facts`, the `budget` in bits, and `params`."""

    nodes: int
    links: int
    rank: int
    max_degree: int
    max_weight: int
    any_zero_weight: bool
    least_weight: int
    hop_diameter: int
    max_edge_weight: int
    id_bits: int
    budget: int
    params: Any

    def __init__(self, facts: Mapping[str, int], params: Mapping[str, object]) -> None:
        vars(self).update(facts, params=Params(**params))

    def __getattr__(self, name: str) -> NoReturn:
        if name in Known.__annotations__:
            raise ProtocolError(
                f'the protocol reads a global fact that it does not declare; add "{name}" to facts=[...]'
            )
        raise AttributeError(f"there is no fact {name!r}; there are {', '.join(Known.__annotations__)}")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise ProtocolError("what all nodes know cannot be changed; only messages may cross a link")


class Params(SimpleNamespace):
    __setattr__ = Known.__setattr__


Size = int | str | Callable[[Known], int]


def size_in(known: Known, size: Size) -> int:
    number = operator.index(getattr(known, size) if isinstance(size, str) else size(known) if callable(size) else size)
    if number < 0:
        raise ProtocolError(f"the size of a field cannot be {number}")
    return number


class Field:
    def layout(self, known: Known) -> tuple[str, int, int | None]:
        """The type, the bits, and for a list the most items."""
        return type(self).__name__, 0, None


class Uint(Field):
    """An integer of 0 or more, of so many `bits`, or wide enough for all values `up_to` a limit.

    Either can be a number, the name of a fact, or a function of what all nodes know.

    >>> from congest import Known, Uint
    >>> fields = Uint(8), Uint(up_to="max_degree"), Uint(lambda known: 3 * known.id_bits)
    >>> [field.layout(Known({"max_degree": 4, "id_bits": 5}, {}))[1] for field in fields]  # Their widths.
    [8, 3, 15]
    """

    sign_bits = 0
    most_bits = 2**28

    def __init__(self, bits: Size | None = None, *, up_to: Size | None = None) -> None:
        size = up_to if bits is None else bits
        if size is None or (bits is not None and up_to is not None):
            raise InputError(f"{type(self).__name__} takes either its bits, or up_to= the largest value")
        self.size: Size = size
        self.is_limit = bits is None

    def layout(self, known: Known) -> tuple[str, int, int | None]:
        size = size_in(known, self.size)
        bits = size.bit_length() + self.sign_bits if self.is_limit else size
        if bits > self.most_bits:
            raise ProtocolError(f"a field cannot have {bits} bits; for values up to that, write up_to=")
        return "Int" if self.sign_bits else "Uint", bits, None


class Int(Uint):
    """An integer of up to 64 `bits`, with its sign. `up_to` limits its absolute value."""

    sign_bits = 1


class Flag(Field):
    """A bool, in one bit."""


class Id(Field):
    """A node's id, as wide as the network's ids are. It needs the fact `nodes` or `id_bits`."""

    def layout(self, known: Known) -> tuple[str, int, int | None]:
        return "Id", known.id_bits, None


class Real(Field):
    """A float, in 64 bits."""


class Rational(Field):
    """A `Fraction` of 0 or more. It costs its numerator and denominator, each after its length."""


def as_field(given: Field | type[Field], name: str) -> Field:
    field = given() if isinstance(given, type) and issubclass(given, Field) else given
    if not isinstance(field, Field):
        raise InputError(f"{name} must be a field such as congest.Uint(8) or congest.Id, not {given!r}")
    return field


class List(Field):
    """Up to `most` values of a field of fixed width. It costs their number, and those that it has."""

    def __init__(self, item: Field | type[Field], most: Size) -> None:
        self.item = as_field(item, "the item of a List")
        self.most = most
        if isinstance(self.item, List):
            raise InputError("the items of a List must have a fixed width")

    def layout(self, known: Known) -> tuple[str, int, int | None]:
        return *self.item.layout(known)[:2], size_in(known, self.most)


class Declaration:
    """A protocol declares those that its code mentions, in the order in which they were made."""

    _counter = itertools.count()

    def __init__(self, name: str) -> None:
        self.name = name
        self.serial = next(self._counter)

    def details(self, known: Known) -> tuple[str, object]:
        """Its sort, and what the engine needs besides."""
        return "block", None

    def parts(self) -> list[object]:
        """What a protocol that mentions it depends on."""
        return [part for name, part in vars(self).items() if name != "serial"]

    def guests(self) -> list[object]:
        """The protocols that it runs: bindings, or the names of built-in ones."""
        return []

    def __repr__(self) -> str:
        return f"<congest.{type(self).__name__} {self.name}>"


class Message(Declaration):
    """A kind of message. The name is for traces: only the tag and the fields are sent.

    Without a `tag`, such as "10", it gets the shortest that tells it from the protocol's other kinds.

    >>> import congest
    >>> OFFER = congest.Message("OFFER", degree=congest.Uint(up_to="max_degree"), is_heavy=congest.Flag)
    >>> @congest.protocol(facts=["max_degree"])
    ... async def offer(node):
    ...     node.send_all(OFFER, node.degree, node.weight > 1)
    ...     return max(degree for degree, _ in (await node.next_round()).values(OFFER))
    >>> run = congest.run(offer, [(1, 2), (2, 3)])
    >>> run.messages, run.bits
    (4, 12)
    """

    def __init__(self, name: str, /, *, tag: str | None = None, **fields: Field | type[Field]) -> None:
        super().__init__(name)
        self.tag = tag
        self.fields = {key: as_field(field, f"the field {key!r} of {name}") for key, field in fields.items()}

    def details(self, known: Known) -> tuple[str, object]:
        return "message", [(name, *field.layout(known)) for name, field in self.fields.items()]


class Input(Declaration):
    """A column of the nodes' inputs: of floats, of ints, or of neighbours, which a node reads as ports.

    >>> import congest
    >>> LOAD = congest.Input("load", int, default=0)
    >>> @congest.protocol
    ... async def double(node):
    ...     return 2 * node.input(LOAD)
    >>> congest.run(double, [("a", "b")], inputs={"load": {"a": 21}}).outputs_dict
    {'output': {'a': 42, 'b': 0}}
    """

    def __init__(
        self, name: str, type: type[float] | type[int] | Literal["port"] = float, default: float | None = None
    ) -> None:
        super().__init__(name)
        sorts: dict[object, str] = {float: "float", int: "int", "port": "port"}
        if type not in sorts:
            raise InputError(f'the type of the input {name!r} must be float, int or "port", not {type!r}')
        self.sort = sorts[type]
        self.default = default

    def details(self, known: Known) -> tuple[str, object]:
        return self.sort, self.default


class EdgeInput(Declaration):
    """A numeric attribute of the edges, of floats or of ints, which a node reads at a port.

    >>> import congest
    >>> CAPACITY = congest.EdgeInput("capacity", int)
    >>> @congest.protocol
    ... async def total(node):
    ...     return sum(node.input(CAPACITY, port) for port in range(node.degree))
    >>> congest.run(total, [("a", "b", {"capacity": 3}), ("b", "c", {"capacity": 4})]).outputs_dict
    {'output': {'a': 3, 'b': 7, 'c': 4}}
    """

    def __init__(self, name: str, type: type[float] | type[int] = float, default: float | None = None) -> None:
        super().__init__(name)
        if type not in (float, int):
            raise InputError(f"the type of the input {name!r} must be float or int, not {type!r}")
        self.sort = f"edge {type.__name__}"
        self.default = default

    def details(self, known: Known) -> tuple[str, object]:
        return self.sort, self.default
