"""A Python protocol as the engine sees it, for the length of one call."""

import functools
import itertools
import numbers
import traceback
from collections.abc import Callable, Mapping
from types import SimpleNamespace
from typing import Any

from congest import _native, _outputs
from congest._checks import Finished, run_checks
from congest._declarations import EdgeInput, Known
from congest._identity import Sources
from congest._instance import Instance
from congest._invariants import InvariantWatch
from congest._mentions import Mentions
from congest._protocol import Protocol
from congest._watch import PACKAGE


def users_traceback(error: BaseException) -> str:
    """A line that says what went wrong, and the traceback without this package's frames."""
    summary = traceback.TracebackException.from_exception(error)
    summary.stack[:] = [frame for frame in summary.stack if not frame.filename.startswith((PACKAGE, "<frozen"))]
    is_ours = isinstance(error, _native.ProtocolError | _native.InputError)
    heading = str(error) if is_ours else ": ".join(filter(None, [type(error).__name__, str(summary)]))
    if not summary.stack and not isinstance(error, SyntaxError):
        return heading
    text = "".join(summary.format()).rstrip()
    return heading + ("\n" if text.startswith("Traceback") else "\nTraceback:\n") + text


class Binding:
    explain = staticmethod(users_traceback)
    columns = staticmethod(_outputs.columns_of)
    portable = staticmethod(_outputs.portable)
    columns_to_hand_over = staticmethod(_outputs.columns_to_hand_over)

    def __init__(
        self, protocol: Protocol, name: str, labelled: Callable[[_native.Instance], Instance] = Instance
    ) -> None:
        self.protocol = protocol
        self.name = name
        self._labelled = labelled

    @functools.cached_property
    def _mentions(self) -> Mentions:
        return Mentions(self.protocol.function.__module__ or "", self.protocol.function, self.protocol.uses)

    @functools.cached_property
    def identity(self) -> str:
        """The first half is what release 0.2.0 stored, by which its sweeps are known."""
        own = self.protocol
        home = own.function.__module__ or ""
        options = own.problem, own.network, own.needs, own.facts, own.outputs, own.share_links
        mentioned = Mentions(home, self._mentions.digest, options, own.checker)
        facts = own.derived_facts.values()
        return (
            f"{mentioned.digest}-{Sources(home, own.function, own.uses, own.checkers, *facts, *own.invariants).digest}"
        )

    @property
    def guests(self) -> list[object]:
        """Those whose needs are the protocol's too, since they read its inputs as they are."""
        called = (one for one in self._mentions.declarations if getattr(one, "on", "") in ("graph", "incidence"))
        return [guest for subroutine in called for guest in subroutine.guests()]

    def derive(self, name: str, native: _native.Instance) -> object:
        value = self.protocol.derived_facts[name](self._labelled(native))
        if not isinstance(value, numbers.Real):
            raise _native.ProtocolError(f"the fact {name!r} must be a number, not a {type(value).__name__}")
        return value

    @property
    def reads_edge_inputs(self) -> bool:
        by_guests = any(isinstance(guest, Binding) and guest.reads_edge_inputs for guest in self.guests)
        return by_guests or any(isinstance(declared, EdgeInput) for declared in self._mentions.declarations)

    @property
    def has_check(self) -> bool:
        return bool(self.protocol.checkers)

    @property
    def has_invariants(self) -> bool:
        return bool(self.protocol.invariants)

    def watch_invariants(self, native: _native.Instance, nodes: int, known: Known) -> InvariantWatch:
        return InvariantWatch(self.protocol.invariants, self._labelled(native), nodes, known)

    def watch_shared_state(self) -> Callable[[], list[str]]:
        watches = [own._shared_state.watch() for own in self._with_guests]
        return lambda: [doubt for watch in watches for doubt in watch()]

    def undo_runs(self) -> None:
        for own in self._with_guests:
            own._shared_state.undo_runs()

    @functools.cached_property
    def _with_guests(self) -> list[Protocol]:
        guests = [guest for one in self._mentions.declarations for guest in one.guests() if isinstance(guest, Binding)]
        return list(dict.fromkeys([self.protocol, *(own for guest in guests for own in guest._with_guests)]))

    def set_up(self, facts: Mapping[str, int], texts: Mapping[str, str]) -> SimpleNamespace:
        own = self.protocol
        params = {name: read(texts[name]) for name, read in own.param_readers.items() if name in texts}
        known = Known(facts, params)
        return SimpleNamespace(
            start=functools.partial(own.function, **params),
            known=known,
            shown=own.shown,
            shares_links=bool(own.share_links),
            uses=[(declared, *declared.details(known)) for declared in self._mentions.declarations],
        )

    def check(
        self,
        native: _native.Instance,
        outputs: _native.Outputs,
        rounds: int,
        known: Known,
        result: dict[str, Any],
        crashed: list[bool],
    ) -> tuple[str, Mapping[str, object]]:
        """The fault, or "", and further fields of the result."""
        instance = self._labelled(native)
        gone = set(itertools.compress(instance.labels, crashed))
        run = Finished(instance, *_outputs.by_label(outputs, instance), rounds, known, result, gone)
        found = run_checks(self.protocol.checkers, run)
        return "; ".join(found.faults), found.fields
