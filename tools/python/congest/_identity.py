"""What decides a protocol's runs beyond its bytecode: values of any type, and the user's source files."""

import contextlib
import copyreg
import dis
import importlib
import importlib.util
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from types import FunctionType, ModuleType

from congest._declarations import Declaration
from congest._mentions import LIBRARIES, Mentions, codes_within, named_in

# Code that uses one of these can reach values that it does not name.
INDIRECT = frozenset({"eval", "exec", "globals", "vars"})
IMPORTING = frozenset({"__import__", "import_module"})


def words_in(function: FunctionType) -> list[str]:
    """Its names and texts, any of which may be that of a module's member."""
    codes = list(codes_within(function.__code__))
    words = {word for code in codes for word in (*code.co_names, *code.co_consts) if isinstance(word, str)}
    return sorted(words)


def imports_in(function: FunctionType) -> Iterator[str]:
    """The names of what it imports as it runs. Some may be of members, and not of modules."""
    for code in codes_within(function.__code__):
        instructions = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
        for index, step in enumerate(instructions):
            if step.opname == "IMPORT_NAME":
                level, members = (before.argval for before in instructions[index - 2 : index])
                with contextlib.suppress(ImportError):
                    name = importlib.util.resolve_name(
                        "." * level + step.argval, function.__globals__.get("__package__")
                    )
                    parts = name.split(".")
                    yield from (".".join(parts[: count + 1]) for count in range(len(parts)))
                    yield from (f"{name}.{member}" for member in members or ())
        if IMPORTING & set(code.co_names):
            yield from (text for text in code.co_consts if isinstance(text, str))


class Sources(Mentions):
    """The text of the main script is left out where all its values can be followed, since it also has the sweep.

    So adding points or a plot there does not make the stored runs stale.
    """

    def _parts_of(self, value: object) -> list[object]:
        if isinstance(value, Declaration):
            return super()._parts_of(value)
        if isinstance(value, ModuleType):
            return [self._text_of(value)] if self._is_users(value.__name__) else [value.__name__]
        if isinstance(value, FunctionType):
            return super()._parts_of(value) + (self._reach_of(value) if self._is_users(value.__module__) else [])
        if isinstance(value, type):
            return [*super()._parts_of(value), self._home_of(value)]
        parts = super()._parts_of(value)
        return parts if self._is_known(value) else [type(value), *parts, *self._state_of(value)]

    def _home_of(self, value: FunctionType | type) -> ModuleType | None:
        return None if value.__module__ == "__main__" else sys.modules.get(value.__module__)

    @staticmethod
    def _text_of(module: ModuleType | None) -> bytes | None:
        try:
            return Path(getattr(module, "__file__", None) or "").read_bytes()
        except OSError:
            return None

    def _reach_of(self, function: FunctionType) -> list[object]:
        words = words_in(function)
        modules = [module for module in map(self._users_module, imports_in(function)) if module is not None]
        modules += [named for named in named_in(function) if isinstance(named, ModuleType)]
        modules += [named for named in map(function.__globals__.get, words) if isinstance(named, ModuleType)]
        modules = [module for module in modules if self._is_users(module.__name__)]
        scopes = [vars(module) for module in modules]
        parts: list[object] = [self._home_of(function), vars(function), *modules]
        if INDIRECT & set(words):
            scopes.append(function.__globals__)
            parts.append(sys.modules.get(function.__module__))
        return parts + [scope[word] for scope in scopes for word in words if word in scope and word[:2] != "__"]

    def _users_module(self, name: str) -> ModuleType | None:
        """It is imported now, so that the identity is the same before and after the first run."""
        with contextlib.suppress(Exception):
            top = importlib.util.find_spec(name.partition(".")[0]) if name != "__main__" else None
            places = [top.origin, *(top.submodule_search_locations or ())] if top else []
            is_own = any(place and Path(place).is_absolute() and not place.startswith(LIBRARIES) for place in places)
            if is_own or name == "__main__" or name.partition(".")[0] == self._package:
                return importlib.import_module(name)
        return None

    @staticmethod
    def _is_known(value: object) -> bool:
        """Whether `Mentions` already has all of it."""
        is_plain = type(value) in (dict, list, tuple, set, frozenset) or type(value).__name__.endswith("descriptor")
        is_code = isinstance(value, staticmethod | classmethod | property) or type(value).__name__ in ("code", "method")
        return is_plain or is_code or "__wrapped__" in getattr(value, "__dict__", ())

    def _state_of(self, value: object) -> list[object]:
        """All that `pickle` would keep."""
        try:
            reduce = copyreg.dispatch_table.get(type(value))
            reduced = reduce(value) if reduce else value.__reduce_ex__(4)
        except Exception:
            return [dict(value)] if isinstance(value, Mapping) else [sys.modules.get(self._package)]
        if isinstance(reduced, str):
            return [reduced]
        return [list(part) if isinstance(part, Iterator) else part for part in reduced]
