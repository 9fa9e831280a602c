"""A user's function as a generator of networks."""

import contextlib
import functools
import inspect
from collections.abc import Callable, Hashable, Mapping
from typing import Any

from congest import _convert, _native
from congest._binding import users_traceback
from congest._drafts import Reading
from congest._identity import Sources
from congest._native import InputError


def value_of(text: str) -> object:
    """The library keeps a parameter as text."""
    for read in (int, float):
        with contextlib.suppress(ValueError):
            return read(text)
    return {"true": True, "false": False}.get(text, text)


def key_of_nodes(native: _native.Instance) -> tuple[int, int]:
    return native.vertices, hash(tuple(native.names()))


class Family:
    """The library calls `check` and `make`."""

    def __init__(self, function: Callable[..., Any], reading: Reading, given_texts: Mapping[str, set[str]]) -> None:
        self._given_texts = given_texts
        self._function = function
        self._reading = reading
        self._labels: dict[tuple[int, int], list[Hashable]] = {}
        inner = function.func if isinstance(function, functools.partial) else function
        self.name: str = getattr(inner, "__name__", type(inner).__name__).strip("<>")
        self.identity = Sources(getattr(inner, "__module__", None) or "", function).digest

    def _arguments(self, texts: Mapping[str, str], seed: int) -> dict[str, object]:
        taken = inspect.signature(self._function).parameters
        takes_seed = "seed" in taken or any(one.kind is one.VAR_KEYWORD for one in taken.values())
        return {name: value_of(text) for name, text in texts.items()} | ({"seed": seed} if takes_seed else {})

    def check(self, texts: Mapping[str, str]) -> None:
        if "seed" in texts:
            raise InputError("a generator gets the seed of its run; set or sweep the key seed")
        for name in texts:
            for text in self._given_texts.get(name, ()):
                if value_of(text) != text:
                    raise InputError(
                        f"the generator {self.name} would get the text {name}={text!r} as {value_of(text)!r}; "
                        "give that value, or fix the text by functools.partial"
                    )
        try:
            inspect.signature(self._function).bind(**self._arguments(texts, 0))
        except TypeError as error:
            raise InputError(
                f"the generator {self.name}{inspect.signature(self._function)}: {error}; "
                "its parameters are set and swept as network.generator.NAME"
            ) from None

    def make(self, texts: Mapping[str, str], seed: int) -> _native.Instance:
        try:
            network = self._function(**self._arguments(texts, seed))
            instance = _convert.to_instance(network, self._reading)
        except MemoryError:
            raise
        except Exception as error:
            raise InputError(f"the generator {self.name}: {users_traceback(error)}") from None
        self._labels[key_of_nodes(instance._native)] = instance.labels
        return instance._native

    def labels_of(self, native: _native.Instance) -> list[Hashable] | None:
        return self._labels.get(key_of_nodes(native))
