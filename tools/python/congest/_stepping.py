"""A run that waits between its rounds. It runs on a thread of its own, and is seen through its trace."""

import html
import json
import operator
import os
import shutil
import tempfile
import threading
import weakref
from collections.abc import Hashable, Iterable
from concurrent.futures import Future
from typing import Any

from congest import _native
from congest._api import tell_failures
from congest._instance import Instance, Path
from congest._native import InputError
from congest._outputs import ByLabel
from congest._request import ProtocolChoice, Request
from congest._results import Page, Run, page_of
from congest._traces import message_rows, shown_at
from congest._watch import PATIENCE_SECONDS, watch


class Brake:
    """The run's thread holds only this, so that a run which nobody can step any more is ended."""

    def __init__(self, job: _native.Job) -> None:
        self.folder = tempfile.mkdtemp()
        self.trace = os.path.join(self.folder, "run.trace")
        self.recorded = -1  # The rounds that the trace holds, once it has a header.
        self.end: Future[list[_native.Result]] = Future()
        self._wanted: float = 0
        self._is_abandoned = False
        self._changed = threading.Condition()
        self._process = os.getpid()
        self._thread = threading.Thread(target=self._run, args=(job,), name="congest", daemon=True)

    def _run(self, job: _native.Job) -> None:
        try:
            self.end.set_result(job.run_in_steps(self.trace, self._pause))
        except BaseException as error:
            self.end.set_exception(error)
        with self._changed:
            self._changed.notify_all()

    def _pause(self, trace: str, recorded: int) -> bool:
        while True:
            try:
                with self._changed:
                    self.trace, self.recorded = trace, recorded
                    self._changed.notify_all()
                    self._changed.wait_for(lambda: self._wanted > recorded or self._is_abandoned)
                break
            except KeyboardInterrupt:  # It was meant for another run, while this one waited.
                if _native.interrupted():
                    raise
        if self._is_abandoned:
            raise InputError("the run was abandoned")
        return self._wanted != float("inf")

    def run_to(self, wanted: float) -> None:
        with self._changed:
            if self._thread.ident is None:
                self._thread.start()
            self._wanted = wanted
            self._changed.notify_all()
            self._changed.wait_for(lambda: self.recorded >= wanted or self.end.done())

    def abandon(self) -> None:
        if os.getpid() != self._process:
            return
        with self._changed:
            self._is_abandoned = True
            self._changed.notify_all()
        if self._thread.is_alive() and self._thread is not threading.current_thread():
            self._thread.join(PATIENCE_SECONDS)
        shutil.rmtree(self.folder, ignore_errors=True)


class LiveRun:
    """A run that pauses between rounds. `start` returns it."""

    def __init__(self, request: Request) -> None:
        job = request.job()
        if job.runs != 1:
            raise InputError(f"that makes {job.runs} runs, and start takes one")
        self._request = request
        self._brake = Brake(job)
        weakref.finalize(self, self._brake.abandon)
        self._run: Run | None = None
        self._has_played = True
        self._run_to(0)
        if self._brake.recorded < 0:
            raise InputError(self.finish().error)
        self._cursor = _native.TraceCursor(self._brake.trace)
        self.instance: Instance = request.labelled(self._cursor.instance())

    def _run_to(self, wanted: float) -> None:
        watch(lambda: self._brake.run_to(wanted), self._request.progress)
        if self._run is None and self._brake.end.done():
            (result,) = self._brake.end.result()
            tell_failures([result.record], only_exceptions=False)
            self._run = Run(result, self._request.labelled)

    def _now(self) -> _native.TraceCursor:
        self._cursor.read_up_to(None if self.done else self._brake.recorded)
        return self._cursor

    def step(self, rounds: int = 1) -> "LiveRun":
        """Plays so many rounds in which a node runs, or as many as are left. Returns the run itself."""
        if operator.index(rounds) < 0:
            raise InputError("a run cannot step back; congest.replay opens any round of its trace")
        before = self.round
        self._run_to(self._brake.recorded + rounds)
        self._has_played = self.round > before
        return self

    def finish(self) -> Run:
        """Plays the rest, and gives what `run` does."""
        self._run_to(float("inf"))
        assert self._run is not None
        return self._run

    @property
    def done(self) -> bool:
        """Whether the run has ended."""
        return self._run is not None

    @property
    def round(self) -> int:
        """The latest round in which a node ran. It is 0 before the first step."""
        return self._now().round

    @property
    def values(self) -> ByLabel:
        """What the nodes show: by name, then by label."""
        return shown_at(self._now(), self.instance)[0]

    @property
    def edge_values(self) -> ByLabel:
        """What the clients show."""
        return shown_at(self._now(), self.instance)[1]

    @property
    def messages(self) -> list[dict[str, Any]]:
        """The messages of this round, as rows of `Trace.message_table`. It is empty if the step played no round."""
        return message_rows(map(json.loads, self._now().events()), self.instance) if self._has_played else []

    def show(self, path: Path | None = None, *, nodes: Iterable[Hashable] = (), height: int = 720) -> Page:
        """The viewer, with the rounds so far. It opens at the latest."""
        if self.round == 0:
            raise InputError("there is no round to show yet; call step() first")
        return page_of(self._brake.trace, path, f"1-{self.round}", self.instance._names_of(nodes), height)

    def __repr__(self) -> str:
        ended = "paused" if self._run is None else f"ended as {self._run.status}"
        return f"<congest.LiveRun: {ended} after round {self.round:,}>"

    def _repr_html_(self) -> str:
        return self.show()._repr_html_() if self.round else f"<pre>{html.escape(repr(self))}</pre>"


def start(protocol: ProtocolChoice | Path | None = None, network: Any = None, **settings: Any) -> LiveRun:
    """Sets up what `run` would, and waits before round 1.

    >>> import congest
    >>> live = congest.start("bfs", [("a", "b"), ("b", "c")])
    >>> [(message["sender"], message["receiver"]) for message in live.step().messages]
    [('a', 'b')]
    >>> live.round, live.done, live.finish().status
    (1, False, 'ok')
    """
    return LiveRun(Request(settings.pop("protocols", protocol), network, settings))
