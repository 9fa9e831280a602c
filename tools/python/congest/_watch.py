"""Runs the library's work on a thread of its own, so that the caller's can show progress and take Ctrl-C."""

import os
import sys
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from congest import _native

T = TypeVar("T")

PACKAGE = os.path.dirname(__file__) + os.sep
LOOK_SECONDS = 0.1
# Reading a file, generating and checking cannot be stopped. After this long they are left to end by themselves.
PATIENCE_SECONDS = 1.0


class CongestWarning(UserWarning):
    """A doubt about an input or a protocol."""


def warn(text: str) -> None:
    """Blames the caller's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_code.co_filename.startswith(PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, CongestWarning, stacklevel=level)


class Reporter:
    """Passes on what the library has logged, each remark once."""

    def __init__(self, progress: bool | None = None) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._shows_progress = is_watched if progress is None else progress
        self._said: set[str] = set()
        self._drawn = 0

    def pass_on(self) -> None:
        status = None
        for level, text in _native.take_remarks():
            if level == "status":
                status = text
            elif text not in self._said:
                self._said.add(text)
                self.draw("")
                warn(text) if level == "warning" else print(f"congest: {level}: {text}", file=sys.stderr)
        if status is not None:
            self.draw(status)

    def draw(self, status: str) -> None:
        if self._shows_progress and (status or self._drawn):
            print("\r" + status.ljust(self._drawn), end="" if status else "\r", file=sys.stderr, flush=True)
            self._drawn = len(status)


class Workers:
    """The library has one flag for interrupts, so an interrupt holds until all work that it met has ended."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._busy = 0

    def start(self, work: Callable[[], T]) -> "Future[T]":
        future: Future[T] = Future()
        with self._changed:
            while self._busy and _native.interrupted():
                self._changed.wait(LOOK_SECONDS)
            _native.reset_interrupt()
            self._busy += 1
            try:
                threading.Thread(target=self._work, args=(work, future), name="congest").start()
            except RuntimeError:
                self._busy -= 1
                raise
        return future

    def _work(self, work: Callable[[], T], future: "Future[T]") -> None:
        try:
            result = work()
            future.set_exception(KeyboardInterrupt()) if _native.interrupted() else future.set_result(result)
        except BaseException as error:
            future.set_exception(KeyboardInterrupt() if _native.interrupted() else error)
        with self._changed:
            self._busy -= 1
            self._changed.notify_all()

    def stop(self) -> None:
        _native.request_interrupt()
        deadline = time.monotonic() + PATIENCE_SECONDS
        with self._changed:
            while self._busy and time.monotonic() < deadline:
                _native.stop_user_code()
                self._changed.wait(LOOK_SECONDS)


workers = Workers()
os.register_at_fork(after_in_child=lambda: Workers.__init__(workers))


def watch(work: Callable[[], T], progress: bool | None = None) -> T:
    reporter = Reporter(progress)
    try:
        future = workers.start(work)
        while not wait([future], LOOK_SECONDS).done:
            reporter.pass_on()
    except BaseException:
        workers.stop()
        _native.take_remarks()
        raise
    finally:
        reporter.draw("")
    reporter.pass_on()
    reporter.draw("")
    return future.result()
