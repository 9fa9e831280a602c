"""What a run gives."""

import functools
import html
import importlib.util
import json
import os
import tempfile
from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Any

from congest import _native, _outputs
from congest._instance import Instance, Path
from congest._optional import require
from congest._watch import warn, watch

if TYPE_CHECKING:
    import pandas

Rounds = int | tuple[int, int] | str | None


def rounds_text(rounds: Rounds) -> str:
    return "" if rounds is None else "-".join(map(str, rounds)) if isinstance(rounds, tuple | list) else str(rounds)


def frame_of_records(records: list[str]) -> "pandas.DataFrame":
    table = json.loads(_native.table_of(records))
    frame: pandas.DataFrame = require("pandas", "a table").DataFrame(table["rows"], columns=table["columns"])
    return frame


def frame_of_outputs(columns: _outputs.ByLabel, labels: list[Hashable], index_name: str) -> "pandas.DataFrame":
    library = require("pandas", "outputs as a DataFrame (outputs_dict does without)")
    index = library.Index(labels, name=index_name, tupleize_cols=False)
    cells = {name: list(column.values()) for name, column in columns.items()}
    # With a gap, pandas would make floats of labels that are ints.
    series = {name: library.Series(items, index, object if None in items else None) for name, items in cells.items()}
    frame: pandas.DataFrame = library.DataFrame(series, index=index)
    return frame


class Page:
    """The viewer, as one page that needs no network. A notebook shows it inline."""

    def __init__(self, text: str, height: int) -> None:
        self.html = text
        self.height = height

    def _repr_html_(self) -> str:
        return (
            f'<iframe title="congest" sandbox="allow-scripts allow-downloads" srcdoc="{html.escape(self.html)}" '
            f'style="width: 100%; height: {self.height}px; border: 0"></iframe>'
        )

    def __repr__(self) -> str:
        return "<congest.Page: a notebook shows it, and show(path) writes it for a browser>"


def page_of(trace: str, path: Path | None, rounds: str, names: list[str], height: int) -> Page:
    with tempfile.TemporaryDirectory() as folder:
        page = os.path.join(folder, "page.html") if path is None else os.fspath(path)
        watch(lambda: _native.write_page(trace, page, rounds, names, []))
        with open(page, encoding="utf-8") as file:
            return Page(file.read(), height)


class Recorded:
    """What a record says. `record` has all of it."""

    instance: Instance

    def __init__(self, line: str) -> None:
        self._line = line
        self.record: dict[str, Any] = json.loads(line)
        self.protocol: str = self.record["protocol"]
        self.status: str = self.record["status"]
        self.error: str | None = self.record.get("error")
        self.rounds: int = self.record["rounds"]
        self.messages: int = self.record["messages"]
        self.bits: int = self.record["bits"]
        self.result: dict[str, Any] = self.record["result"]

    @property
    def ok(self) -> bool:
        """Whether the run ended within the model's rules, and no checker found a fault."""
        return self.status == "ok"

    def show(
        self, path: Path | None = None, *, rounds: Rounds = None, nodes: Iterable[Hashable] = (), height: int = 720
    ) -> Page:
        """The viewer, which plays the run. With a `path` it is written there too.

        `rounds`, such as (10, 20), and the neighbourhoods of some `nodes` cut a large run down.

        >>> import congest
        >>> "<iframe" in congest.run("bfs", generator="ring:vertices=5").show()._repr_html_()
        True
        """
        names = self.instance._names_of(nodes)
        with tempfile.TemporaryDirectory() as folder:
            return page_of(self._trace_in(folder), path, rounds_text(rounds), names, height)

    def _trace_in(self, folder: str) -> str:
        """The path of the run's trace, which is made in the folder if there is none."""
        raise NotImplementedError

    def __str__(self) -> str:
        return _native.summary_of(self._line).rstrip()

    def __repr__(self) -> str:
        counts = f"{self.rounds:,} rounds, {self.messages:,} messages, {self.bits:,} bits"
        return f"<congest.{type(self).__name__} {self.protocol}: {self.status}, {counts}>"

    def _repr_html_(self) -> str:
        details = "".join((self.error or "").partition("\nTraceback")[1:])
        return f"<pre>{html.escape(str(self) + details)}</pre>"


class Run(Recorded):
    """One run: `status`, `error`, `rounds`, `messages`, `bits`, the checker's `result`, and the whole `record`.

    >>> import congest
    >>> run = congest.run("bfs", [("a", "b"), ("b", "c")])
    >>> run.outputs
          depth parent
    node
    a         0   None
    b         1      a
    c         2      b
    """

    def __init__(self, result: _native.Result, labelled: Callable[[_native.Instance], Instance]) -> None:
        super().__init__(result.record)
        self._result = result
        self._labelled = labelled

    @functools.cached_property
    def instance(self) -> Instance:  # type: ignore[override]
        """The `Instance` as the run had it, with the scenario's weights."""
        return self._labelled(self._result.instance())

    @functools.cached_property
    def solution(self) -> list[Hashable] | None:
        """The chosen vertices of a cover, an independent set or an election. None if the run failed or chose none."""
        chosen = self._result.solution
        return None if chosen is None else [self.instance.labels[vertex] for vertex in chosen]

    @functools.cached_property
    def _by_label(self) -> tuple[_outputs.ByLabel, _outputs.ByLabel]:
        outputs = self._result.outputs
        return ({}, {}) if outputs is None else _outputs.by_label(outputs, self.instance)

    @property
    def outputs_dict(self) -> _outputs.ByLabel:
        """The same as `outputs`, without pandas: by column, then by label."""
        return self._by_label[0]

    @functools.cached_property
    def outputs(self) -> "pandas.DataFrame":
        """A DataFrame with a row for each vertex. Ports and ids are given as the labels that they lead to."""
        return frame_of_outputs(self._by_label[0], self.instance.labels, "node")

    @functools.cached_property
    def edge_outputs(self) -> "pandas.DataFrame":
        """On the incidence network, a DataFrame with a row for each client, by `instance.edge_labels`."""
        return frame_of_outputs(self._by_label[1], self.instance.edge_labels if self._by_label[1] else [], "edge")

    def _trace_in(self, folder: str) -> str:
        path = os.path.join(folder, "run.trace")
        again = json.loads(watch(lambda: self._result.trace_to(path)))
        if again["fingerprint"] != self.record["fingerprint"] and self.status != "timeout":
            warn(f"{self.protocol} ran differently the second time; it must draw from node.random, and share no state")
        return path

    def __getstate__(self) -> dict[str, Any]:
        """Another process gets the record, the solution and the outputs, but no instance and no viewer."""
        names = ["solution", "_by_label", *(["outputs", "edge_outputs"] if importlib.util.find_spec("pandas") else [])]
        state = vars(self) | {name: getattr(self, name) for name in names}
        return {name: value for name, value in state.items() if name not in ("_result", "_labelled", "instance")}
