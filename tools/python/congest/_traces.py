"""Reading traces."""

import json
import os
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

from congest import _native
from congest._binding import Binding
from congest._instance import Instance, Path
from congest._invariants import both_sides, labels_of_nodes
from congest._native import InputError
from congest._optional import require
from congest._outputs import ByLabel
from congest._protocol import Protocol, defined
from congest._request import built_in_names
from congest._results import Recorded, Rounds, rounds_text
from congest._watch import watch

if TYPE_CHECKING:
    import pandas


MESSAGE_COLUMNS = ["round", "sender", "port", "receiver", "kind", "bits", "fields", "lost"]


def message_rows(events: Iterable[dict[str, Any]], instance: Instance) -> list[dict[str, Any]]:
    labels = instance.labels

    def label(node: int) -> Hashable:
        return labels[node] if node < len(labels) else f"client:{node - len(labels) + 1}"

    rows = (
        {"lost": False, "delay": 1} | event | {"sender": label(event["from"]), "receiver": label(event["to"])}
        for event in events
        if event["event"] == "message"
    )
    return [{key: row[key] for key in (*MESSAGE_COLUMNS, "delay", "parts") if key in row} for row in rows]


def shown_at(cursor: _native.TraceCursor, instance: Instance) -> tuple[ByLabel, ByLabel]:
    return both_sides(*cursor.values(labels_of_nodes(instance, cursor.nodes)))


class Trace(Recorded):
    """A recorded run, with the same counts, `record` and `show` as a `Run`."""

    def __init__(self, path: Path) -> None:
        self.path = os.path.abspath(path)
        line, native = watch(lambda: _native.open_trace(os.fspath(path)))
        try:
            super().__init__(line)
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{os.fspath(path)}: the record in the trace is damaged") from None
        self.instance = Instance(native)

    def events(
        self, *, rounds: Rounds = None, nodes: Iterable[Hashable] = (), kinds: Iterable[str] = ()
    ) -> list[dict[str, Any]]:
        """Rounds, phases, messages, shown values and halts, as `congest replay --events` prints them."""
        names, wanted = [str(node) for node in nodes], [kinds] if isinstance(kinds, str) else list(kinds)
        return list(map(json.loads, watch(lambda: _native.trace_events(self.path, rounds_text(rounds), names, wanted))))

    def message_table(
        self, *, rounds: Rounds = None, nodes: Iterable[Hashable] = (), kinds: Iterable[str] = ()
    ) -> "pandas.DataFrame":
        """A row per message, with the labels of its `sender` and `receiver`. A client's is such as "client:4"."""
        library = require("pandas", "message_table")
        rows = message_rows(self.events(rounds=rounds, nodes=nodes, kinds=kinds), self.instance)
        frame: pandas.DataFrame = library.DataFrame(
            rows, columns=MESSAGE_COLUMNS + ["delay"] * ("delayed" in self.record)
        )
        return frame

    def values(self, round: int) -> ByLabel:
        """What the nodes show after that round: by name, then by label."""
        return self._shown(round)[0]

    def edge_values(self, round: int) -> ByLabel:
        """What the clients show after that round."""
        return self._shown(round)[1]

    def _shown(self, round: int) -> tuple[ByLabel, ByLabel]:
        if round < 0:
            raise InputError(f"there is no round {round}")
        return shown_at(watch(lambda: _native.TraceCursor.after_round(self.path, round)), self.instance)

    def verify(self, protocol: Protocol | None = None) -> bool:
        """Runs the protocol again from the trace alone. Returns True, or raises ValueError at the first difference.

        A protocol in Python is by default the latest of the trace's name.
        """
        if protocol is None and self.record.get("program", "built-in") != "built-in":
            protocol = defined.get(self.protocol) or defined.get(self.protocol.partition("@")[0].removesuffix("_py"))
            if protocol is None and self.protocol in built_in_names():
                raise InputError(
                    f"{self.path}: it is not of the built-in {self.protocol}; give the protocol that made it"
                )
        bindings = [] if protocol is None else [Binding(protocol, self.protocol)]
        if difference := watch(lambda: _native.verify_trace(self.path, bindings)):
            raise InputError(f"{self.path} does not verify: {difference}")
        return True

    def _trace_in(self, folder: str) -> str:
        return self.path


def replay(path: Path, *, verify: bool = False) -> Trace:
    """Opens the trace that a run has written with `trace=path`.

    >>> import congest
    >>> run = congest.run("bfs", [("a", "b"), ("b", "c")], trace="bfs.trace")
    >>> trace = congest.replay("bfs.trace", verify=True)
    >>> trace.rounds == run.rounds, len(trace.message_table()) == run.messages
    (True, True)
    """
    trace = Trace(path)
    if verify:
        trace.verify()
    return trace
