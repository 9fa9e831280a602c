"""Protocols written in Python."""

import functools
import inspect
import sys
from collections.abc import Callable, Coroutine, Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict, TypeVar, Unpack, overload

from congest import _native
from congest._checks import Checker
from congest._declarations import Declaration, Known
from congest._instance import Instance
from congest._invariants import Invariant
from congest._native import InputError, Node
from congest._params import param_from
from congest._sharing import SharedState
from congest._watch import warn

Program = Callable[..., Coroutine[Any, Any, object]]
Check = TypeVar("Check", bound=Checker)
Claim = TypeVar("Claim", bound=Invariant)
Shown = Mapping[str, Literal["number", "amount", "fill", "length", "ports", "id"] | Sequence[str]] | Sequence[str]

SHOWN_AS = "number", "amount", "fill", "length", "ports", "id"

# By name, the latest of each. Scenario files and traces find them here.
defined: dict[str, "Protocol"] = {}


def words(given: Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def columns_shown(shown: Shown) -> list[tuple[str, str, list[str]]]:
    sorts = shown if isinstance(shown, Mapping) else dict.fromkeys(words(shown), "number")
    for name, sort in sorts.items():
        if isinstance(sort, str) and sort not in SHOWN_AS:
            raise InputError(f"{name!r} must be shown as one of {SHOWN_AS} or a list of states, not {sort!r}")
    return [
        (name, sort, []) if isinstance(sort, str) else (name, "state", list(map(str, sort)))
        for name, sort in sorts.items()
    ]


class Options(TypedDict, total=False):
    name: str
    problem: str
    network: Literal["graph", "incidence"]
    needs: Iterable[str]
    facts: Iterable[str]
    derived_facts: Mapping[str, Callable[[Instance], float]]
    outputs: Mapping[str, str] | Sequence[str]
    share_links: bool
    broadcast: bool
    asynchronous: bool
    shows: Shown
    client_shows: Shown
    uses: Iterable[Declaration]
    help: Mapping[str, str]


class Protocol:
    """What `congest.protocol` makes of a function. Another protocol can still await it as a phase."""

    def __init__(self, function: Program, **options: Unpack[Options]) -> None:
        if not inspect.iscoroutinefunction(function) or not inspect.signature(function).parameters:
            raise InputError(f"a protocol must be `async def NAME(node)`, but {function!r} is not")
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(f"a protocol has no option {min(unknown)!r}; it has {', '.join(Options.__annotations__)}")
        functools.update_wrapper(self, function)
        self.function = function
        self.name = options.get("name") or function.__name__
        self.summary = (inspect.getdoc(function) or "").partition("\n")[0]
        self.problem = options.get("problem", "")
        self.network = options.get("network", "graph")
        self.needs = words(options.get("needs", ()))
        self.facts = words(options.get("facts", ()))
        self.derived_facts = dict(options.get("derived_facts", {}))
        if taken := self.derived_facts.keys() & Known.__annotations__.keys():
            raise InputError(f"{min(taken)!r} is a built-in fact; name it in facts=[...], or give yours another name")
        outputs = options.get("outputs", ())
        self.outputs = dict(outputs) if isinstance(outputs, Mapping) else dict.fromkeys(words(outputs), "plain")
        self.share_links = options.get("share_links", False)
        self.broadcast = bool(options.get("broadcast", False))
        self.asynchronous = bool(options.get("asynchronous", False))
        shows = options.get("shows", ())
        self.shown = columns_shown(shows), columns_shown(options.get("client_shows", shows))
        self.uses = list(options.get("uses", ()))
        self.checkers: list[Checker] = []
        self.invariants: list[Invariant] = []
        self._shared_state = SharedState(function)
        self.helps = options.get("help", {})
        arguments = list(inspect.signature(function).parameters.values())[1:]
        self.params = {own.name: own for argument in arguments if (own := param_from(argument, self.name))}
        self.param_readers = {name: param.read for name, param in self.params.items()}
        self.required_params = [name for name, param in self.params.items() if param.is_required]
        _native.require_describable(self)

    @property
    def checker(self) -> Checker | None:
        """The latest check. Setting it takes the place of all."""
        return self.checkers[-1] if self.checkers else None

    @checker.setter
    def checker(self, checker: Checker | None) -> None:
        self.checkers = [] if checker is None else [checker]

    def check(self, checker: Check) -> Check:
        """Decorates a checker, which gets a `Finished` run after the problem's own checker has accepted it.

        It finds a fault by `assert`, or returns False, the fault in words, or a list of faults. It may return a dict
        of fields for `result` instead. A protocol can have several checks, and all must pass.

        >>> import congest
        >>> @congest.protocol(outputs=["degree"])
        ... async def degrees(node):
        ...     return node.degree + 1
        >>> @degrees.check
        ... def handshake(run):
        ...     assert sum(run.outputs["degree"].values()) == 2 * len(run.instance.hyperedges), "too many ends"
        >>> run = congest.run(degrees, [(1, 2)])
        >>> run.status, run.error
        ('invalid', 'too many ends')
        """
        if sys.flags.optimize:
            warn(f"under python -O no assert is run, so the checks of {self.name} may pass a wrong answer")
        self.checkers.append(checker)
        return checker

    def invariant(self, invariant: Claim) -> Claim:
        """Decorates a function that gets a `Snapshot` after each round in which a node ran.

        It finds a fault as a check does. It names nodes by their labels, in the message of an `assert` or in a list
        that it returns.

        >>> import congest
        >>> @congest.protocol(shows=["count"])
        ... async def countdown(node):
        ...     for count in (3, 2, 4):
        ...         node.show(count=count)
        ...         await node.next_round()
        >>> @countdown.invariant
        ... def falls(state):
        ...     return [v for v, count in state.values["count"].items() if count > state.before["count"][v]]
        >>> congest.run(countdown, [("a", "b")]).error
        "round 3: the invariant 'falls' is broken at node a, node b"
        """
        if sys.flags.optimize:
            warn(f"under python -O no assert is run, so the invariants of {self.name} may pass when broken")
        self.invariants.append(invariant)
        return invariant

    def __call__(self, node: Node, *values: object, **params: object) -> Coroutine[Any, Any, Any]:
        return self.function(node, *values, **params)

    def __reduce__(self) -> str:
        return self.function.__qualname__

    def __repr__(self) -> str:
        return f"<congest.Protocol {self.name}>"


@overload
def protocol(function: Program, /, **options: Unpack[Options]) -> Protocol: ...
@overload
def protocol(**options: Unpack[Options]) -> Callable[[Program], Protocol]: ...
def protocol(
    function: Program | None = None, /, **options: Unpack[Options]
) -> Protocol | Callable[[Program], Protocol]:
    """Makes a protocol of `async def NAME(node, ...)`, which every node runs. What it returns is the node's output.

    Its further arguments are parameters, of the type that they are annotated with, or that their default has.

    Args:
        name: The protocol's name. By default it is that of the function.
        problem: A built-in problem, which brings its checker and names the outputs.
        network: "graph", or "incidence" for a server per vertex and a client per hyperedge.
        needs: What it requires of an instance. Any of "source", "edge_weights", "signed_edge_weights", "unit_weights",
            "ring_or_forest", "ring", "clique" and "directed".
        facts: The global facts that nodes may read. Any of the attributes of `Known`, "neighbour_ids" and
            "shared_random".
        derived_facts: Facts of your own, by name. Each is a function from the `Instance` to a number.
        outputs: The names of what it returns, or a dict with their units: "plain", "amount", "length", "hops",
            "port" or "id". A list with an item for each port has " by port" after its unit.
        share_links: Allows queues, and several messages on a port in one round.
        broadcast: Says that it keeps the rules of the model "broadcast".
        asynchronous: Says that it is right under any delays, and so needs no synchroniser.
        shows: The names that `node.show` takes, or a dict with "number", "amount", "fill", "length", "ports", "id"
            or a list of states.
        client_shows: The same for clients, if theirs differ.
        uses: Messages, blocks and inputs that its code does not mention by name.
        help: A line for each parameter.

    >>> import congest
    >>> TOKEN = congest.Message("TOKEN")
    >>> @congest.protocol(problem="reach", needs=["source"])
    ... async def spread(node):
    ...     if not node.is_source:
    ...         node.output = False
    ...         node.rest()
    ...         await node.next_mail()
    ...     node.send_all(TOKEN)
    ...     return True
    >>> run = congest.run(spread, [(1, 2), (2, 3), (8, 9)])
    >>> run.status, run.rounds, run.result["reached"]
    ('ok', 3, 3)
    """

    def define(program: Program) -> Protocol:
        made = Protocol(program, **options)
        defined[made.name] = made
        return made

    return define if function is None else define(function)
