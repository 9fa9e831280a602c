"""Finds the variables that all nodes of a protocol can reach, and whether a run has changed them."""

import collections
import dis
import functools
import inspect
import itertools
import operator
import pickle
import random
import sys
from collections.abc import Callable, Iterator, MutableSequence, MutableSet
from dataclasses import dataclass
from types import CellType, CodeType, FunctionType, MemberDescriptorType, MethodType, ModuleType, SimpleNamespace
from typing import Any

from congest._declarations import Declaration
from congest._mentions import MISSING, codes_within, is_users
from congest._optional import is_a

# Larger things are taken for constant tables, since to copy them for each run would cost too much.
MOST_ITEMS = 100_000
MOST_VARIABLES = 2_000
CONTAINERS = dict, list, set, collections.deque, bytearray
PLAIN = int, float, str, bytes, bool, type(None)


@functools.lru_cache(maxsize=4096)
def names_used(code: CodeType) -> tuple[list[str], list[str]]:
    """Its globals, and all its names."""
    steps = [step for inner in codes_within(code) for step in dis.get_instructions(inner)]
    names = {name for inner in codes_within(code) for name in inner.co_names}
    return sorted({step.argval for step in steps if step.opname.endswith("_GLOBAL")}), sorted(names)


def is_same(one: object, other: object) -> bool:
    return one is other or (type(one) is type(other) and isinstance(one, PLAIN) and one == other)


def are_same(one: list[object], other: list[object]) -> bool:
    return len(one) == len(other) and (all(map(operator.is_, one, other)) or all(map(is_same, one, other)))


@dataclass
class Variable:
    """`read` gives a shallow copy of the contents, and `write` takes one."""

    name: str
    holder: object
    key: str
    read: Callable[[], list[object]]
    write: Callable[[list[Any]], object]


def member(name: str, holder: Any, key: str) -> Variable:
    """Of a function's globals, or of an object."""

    def read() -> list[object]:
        if isinstance(holder, dict):
            return [holder.get(key, MISSING)]
        if isinstance(vars(type(holder)).get(key), MemberDescriptorType):
            return [getattr(holder, key, MISSING)]
        return [getattr(holder, "__dict__", {}).get(key, MISSING)]

    def write(contents: list[object]) -> None:
        if isinstance(holder, dict):
            holder.pop(key) if contents[0] is MISSING else holder.update({key: contents[0]})
        else:
            delattr(holder, key) if contents[0] is MISSING else setattr(holder, key, contents[0])

    return Variable(name, holder, key, read, write)


def enclosed(name: str, cell: CellType) -> Variable:
    def read() -> list[object]:
        try:
            return [cell.cell_contents]
        except ValueError:
            return [MISSING]

    return Variable(name, cell, "", read, lambda contents: setattr(cell, "cell_contents", contents[0]))


def contents_of(name: str, value: Any) -> Variable:
    def read() -> list[object]:
        return list(itertools.chain.from_iterable(value.items()) if isinstance(value, dict) else value)

    def write(contents: list[object]) -> None:
        value.clear()
        if isinstance(value, dict):
            for key, item in zip(contents[::2], contents[1::2], strict=True):
                value[key] = item
        else:
            value.update(contents) if isinstance(value, set) else value.extend(contents)

    return Variable(name, value, "", read, write)


def contents_of_array(name: str, array: Any) -> Variable:
    def write(contents: list[object]) -> None:
        array.flat = sys.modules["numpy"].frombuffer(contents[0], array.dtype)

    return Variable(name, array, "", lambda: [array.tobytes()], write)


def state_of(name: str, value: Any) -> Variable | None:
    """Of the few objects of libraries that are often shared. A counter cannot be put back."""
    if isinstance(value, random.Random) and not isinstance(value, random.SystemRandom):
        return Variable(
            name,
            value,
            "",
            lambda: [pickle.dumps(value.getstate())],
            lambda contents: value.setstate(pickle.loads(contents[0])),
        )
    if isinstance(value, itertools.count):
        return Variable(name, value, "", lambda: [repr(value)], id)
    if is_a(value, "numpy", "ndarray") and value.size <= MOST_ITEMS and not value.dtype.hasobject:
        return contents_of_array(name, value)
    return None


class Reach:
    """The variables that a function names, and those that they lead to."""

    def __init__(self, root: Callable[..., object]) -> None:
        self.variables: dict[tuple[int, str], Variable] = {}
        self.caches: list[Any] = []
        self._package = (root.__module__ or "").partition(".")[0]
        self._words: set[str] = set()
        self._owners: dict[int, set[FunctionType | None]] = collections.defaultdict(set)
        self._with_members: list[tuple[str, object]] = []
        self._pending: list[tuple[str, object, FunctionType | None]] = [("", root, None)]
        # A function that is found later can name further members of an object that was found before.
        while self._pending and len(self.variables) < MOST_VARIABLES:
            while self._pending and len(self.variables) < MOST_VARIABLES:
                self._visit(*self._pending.pop())
            for name, holder in self._with_members:
                for word in sorted(self._words):
                    if not isinstance(vars(type(holder)).get(word), functools.cached_property):
                        self._add(member(f"{name}.{word}", holder, word))

    def is_cache(self, variable: Variable, before: list[object]) -> bool:
        """A dict that has only grown, and that just one plain function names."""
        (owner, *others) = self._owners.get(id(variable.holder)) or {None}
        if not isinstance(variable.holder, dict) or variable.key or others or owner is None:
            return False
        is_plain = not inspect.iscoroutinefunction(owner) and "node" not in owner.__code__.co_varnames
        return is_plain and are_same(before, variable.read()[: len(before)])

    def _add(self, variable: Variable, owner: FunctionType | None = None) -> None:
        is_new = self.variables.setdefault((id(variable.holder), variable.key), variable) is variable
        if is_new or owner is not None:
            self._pending += [(variable.name, part, owner) for part in variable.read() if not isinstance(part, PLAIN)]

    def _visit(self, name: str, value: Any, owner: FunctionType | None) -> None:
        is_known = id(value) in self._owners
        self._owners[id(value)].add(owner)
        if is_known or value is MISSING or isinstance(value, Declaration):
            return
        if isinstance(value, FunctionType):
            self._visit_function(value)
        elif isinstance(value, CONTAINERS):
            if len(value) <= MOST_ITEMS:
                self._add(contents_of(name, value))
        elif state := state_of(name, value):
            self._add(state)
        else:
            self._pending += [(name, part, None) for part in self._parts_of(name, value)]

    def _visit_function(self, function: FunctionType) -> None:
        if not is_users(function.__module__, self._package):
            return
        global_names, words = names_used(function.__code__)
        self._words.update(word for word in words if not word.startswith("__"))
        self._with_members.append((f"the attribute {function.__name__}", function))
        for name in global_names:
            self._add(member(f"the global {name}", function.__globals__, name), function)
        for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
            self._add(enclosed(f"the enclosed variable {name}", cell), function)
        # It may import these as it runs.
        self._pending += [(word, sys.modules[word], None) for word in words if word in sys.modules]
        self._pending += [(name, default, function) for name, default in defaults_of(function)]

    def _parts_of(self, name: str, value: Any) -> Iterator[object]:
        if isinstance(value, tuple | frozenset):
            yield from value if len(value) <= MOST_ITEMS else ()
        elif isinstance(value, MethodType):
            yield from (value.__func__, value.__self__)
        elif isinstance(value, functools.partial):
            yield from (value.func, value.args, *value.keywords.values())
        elif isinstance(value, property):
            yield value.fget
        elif isinstance(value, ModuleType):
            if is_users(value.__name__, self._package):
                self._with_members.append((f"the global {value.__name__}", value))
        elif isinstance(value, type):
            if is_users(value.__module__, self._package):
                self._with_members.append((f"the class attribute {value.__name__}", value))
                yield from (*value.__bases__, *filter(inspect.isfunction, vars(value).values()))
        elif (wrapped := inspect.getattr_static(value, "__wrapped__", None)) is not None:
            self.caches += [value] * hasattr(value, "cache_clear")
            yield value.__func__ if isinstance(value, staticmethod | classmethod) else wrapped
        elif isinstance(value, SimpleNamespace) or is_users(type(value).__module__, self._package):
            self._with_members.append((name, value))
            yield type(value)


def defaults_of(function: FunctionType) -> Iterator[tuple[str, object]]:
    code = function.__code__
    positional = zip(
        reversed(code.co_varnames[: code.co_argcount]), reversed(function.__defaults__ or ()), strict=False
    )
    for name, default in (*positional, *(function.__kwdefaults__ or {}).items()):
        yield f"the default of {name} in {function.__name__}", default


@dataclass
class Residue:
    """What runs have made of a variable."""

    variable: Variable
    before: list[object]
    after: list[object]

    def is_still_there(self) -> bool:
        return are_same(self.variable.read(), self.after)


class SharedState:
    """Of one protocol, over all its runs."""

    def __init__(self, function: Callable[..., object]) -> None:
        self._function = function
        self._residues: dict[tuple[int, str], Residue] = {}

    def watch(self) -> Callable[[], list[str]]:
        """Before a run. What it returns gives the warnings after it."""
        self._residues = {key: residue for key, residue in self._residues.items() if residue.is_still_there()}
        reach = Reach(self._function)
        copies = {key: variable.read() for key, variable in reach.variables.items()}

        def warnings() -> list[str]:
            for key, before in copies.items():
                variable = reach.variables[key]
                if not are_same(before, variable.read()) and not reach.is_cache(variable, before):
                    self._residues.setdefault(key, Residue(variable, before, [])).after = variable.read()
            return self._warnings()

        return warnings

    def undo_runs(self) -> None:
        """Two runs would agree if both found the answer that an earlier one has left."""
        for cache in Reach(self._function).caches:
            cache.cache_clear()
        for residue in self._residues.values():
            residue.variable.write(residue.before)

    def _warnings(self) -> list[str]:
        changed = list(dict.fromkeys(residue.variable.name for residue in self._residues.values()))
        defaults = defaults_of(self._function) if isinstance(self._function, FunctionType) else ()
        mutable = [name for name, value in defaults if isinstance(value, dict | MutableSequence | MutableSet)]
        doubts = [f"running it has changed {name}" for name in changed[:3]]
        doubts += [f"{name} is mutable" for name in mutable if name not in changed]
        return [f"{doubt}, which all nodes share; isolate tells whether that matters" for doubt in doubts]
