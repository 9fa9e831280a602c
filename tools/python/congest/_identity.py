"""What decides a protocol's runs beyond its bytecode: the values that it holds, and the user's source files."""

import argparse
import collections
import dis
import re
import sys
from collections.abc import Iterator, Sequence
from importlib.machinery import PathFinder
from pathlib import Path, PurePath
from types import BuiltinFunctionType, CodeType, FunctionType, MappingProxyType, MemberDescriptorType, ModuleType

from congest._declarations import Declaration, Field
from congest._mentions import LIBRARIES, Mentions, codes_within, named_in

# Code that uses one of these can reach values that it does not name.
INDIRECT = frozenset({"eval", "exec", "globals", "vars"})
IMPORTING = frozenset({"__import__", "import_module"})
# Objects of these modules only describe a user's class, and hold no value of the protocol's.
PART_OF_CLASSES = frozenset({"_abc", "_collections", "dataclasses", "typing"})


def words_in(function: FunctionType) -> set[str]:
    """Its names and texts, any of which may be that of a member."""
    codes = codes_within(function.__code__)
    return {word for code in codes for word in (*code.co_names, *code.co_consts) if isinstance(word, str)}


def imports_in(outermost: CodeType, package: str) -> Iterator[str]:
    """The names of what it imports as it runs. Some may be of members, and not of modules."""
    for code in codes_within(outermost):
        steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
        for index, step in enumerate(steps):
            if step.opname == "IMPORT_NAME":
                level, members = (before.argval for before in steps[index - 2 : index])
                base = package.rsplit(".", level - 1)[0] if level else ""
                name = ".".join(filter(None, [base, step.argval]))
                yield from (name, *(f"{name}.{member}" for member in members or ()))
        if IMPORTING & set(code.co_names):
            yield from (text for text in code.co_consts if isinstance(text, str))


def files_of(name: str) -> Iterator[tuple[str, str]]:
    """The file and the package of a module, and of the packages around it. Nothing is imported."""
    places: Sequence[str] | None = None
    parts = name.split(".")
    for count, part in enumerate(parts, 1):
        spec = PathFinder.find_spec(part, places) if part.isidentifier() else None
        if spec is None:
            return
        places = list(getattr(spec.submodule_search_locations, "_path", spec.submodule_search_locations) or ())
        if spec.origin:
            yield spec.origin, ".".join(parts[: count if places else count - 1])


def text_of(path: str | None) -> bytes:
    try:
        return Path(path or "").read_bytes()
    except OSError:
        return b""


class Sources(Mentions):
    """The main script's text counts only if some value cannot be followed, since it also has the sweep itself.

    So adding points or a plot there does not make the stored runs stale. A library's objects are not followed,
    since their state changes with use.
    """

    def __init__(self, home: str, *roots: object) -> None:
        self._home = home
        self._words: set[str] = set()
        # The first pass finds all words, by which the second picks the members of a Namespace.
        for _ in range(2):
            self._files: set[str] = set()
            super().__init__(home, *roots)

    def _parts_of(self, value: object) -> list[object]:
        if isinstance(value, ModuleType):
            return [text_of(getattr(value, "__file__", None))] if self._is_users(value.__name__) else [value.__name__]
        if isinstance(value, argparse.Namespace):
            return [{key: item for key, item in vars(value).items() if {key, "vars"} & self._words}]
        if isinstance(value, re.Pattern | PurePath):
            return [repr(value)]
        if isinstance(value, collections.deque):
            return [list(value)]
        if isinstance(value, MappingProxyType):
            return [dict(value)]
        parts = super()._parts_of(value)
        if isinstance(value, type):
            # Copying or pickling an object leaves that list in its class.
            return [part for part in parts if part is not vars(value).get("__slotnames__", value)] + self._home_of(
                value
            )
        if isinstance(value, FunctionType):
            return parts + (self._reach_of(value) if self._is_users(value.__module__) else [])
        if isinstance(value, collections.defaultdict):
            return [*parts, value.default_factory]
        if isinstance(value, Declaration | Field | BuiltinFunctionType) or type(value).__name__.endswith("descriptor"):
            return parts
        if self._is_users(type(value).__module__):
            return [*parts, type(value), *getattr(value, "__dict__", {}).values(), *self._slots_of(value)]
        is_followed = isinstance(value, dict | list | tuple | set | frozenset) or any(
            part is not None for part in parts
        )
        return parts if is_followed or type(value).__module__ in PART_OF_CLASSES else [sys.modules.get(self._home)]

    @staticmethod
    def _slots_of(value: object) -> list[object]:
        members = (item for base in type(value).__mro__[:-1] for item in vars(base).items())
        return [getattr(value, name, None) for name, slot in members if isinstance(slot, MemberDescriptorType)]

    @staticmethod
    def _home_of(value: FunctionType | type) -> list[object]:
        return [] if value.__module__ == "__main__" else [sys.modules.get(value.__module__)]

    def _reach_of(self, function: FunctionType) -> list[object]:
        words = words_in(function)
        self._words |= words
        imports = list(imports_in(function.__code__, function.__globals__.get("__package__") or ""))
        global_modules = {name: item for name, item in function.__globals__.items() if isinstance(item, ModuleType)}
        held = [module for name, module in global_modules.items() if name in words or module.__name__ in imports]
        held += [named for named in named_in(function) if isinstance(named, ModuleType)]
        modules = [module for module in held if self._is_users(module.__name__)]
        if INDIRECT & words and function.__module__ in sys.modules:
            modules.append(sys.modules[function.__module__])
        if "__main__" in imports:
            modules.append(sys.modules["__main__"])
        names = sorted(word for word in words if not word.startswith("__"))
        members = [vars(module)[name] for module in modules for name in names if name in vars(module)]
        return [*self._home_of(function), vars(function), *modules, *members, *self._texts_behind(imports)]

    def _texts_behind(self, imports: list[str]) -> Iterator[bytes]:
        """By their text alone, so that it makes no difference whether they have been imported yet."""
        for name in imports:
            for path, package in files_of(name):
                if path in self._files or (path.startswith(LIBRARIES) and name.partition(".")[0] != self._package):
                    continue
                self._files.add(path)
                yield (text := text_of(path))
                try:
                    code = compile(text, path, "exec", dont_inherit=True)
                except (SyntaxError, ValueError):
                    continue
                yield from self._texts_behind(list(imports_in(code, package)))
