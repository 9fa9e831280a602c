"""Follows a function to all that its code mentions: for the protocol's declarations, and for its identity."""

import dis
import functools
import hashlib
import inspect
import numbers
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from types import CodeType, FunctionType, MethodType, ModuleType, SimpleNamespace

from congest._declarations import Declaration, Field
from congest._watch import PACKAGE

LIBRARIES = (PACKAGE, *{sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})
MISSING = object()


def codes_within(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes_within(constant)


def named_in(function: FunctionType) -> Iterator[object]:
    """The globals and enclosed variables that it loads. Of `module.name`, only that member."""
    enclosed = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        try:
            enclosed[name] = cell.cell_contents
        except ValueError:
            continue
    for code in codes_within(function.__code__):
        value: object = MISSING
        for instruction in dis.get_instructions(code):
            if instruction.opname == "EXTENDED_ARG":
                continue
            if instruction.opname in ("LOAD_ATTR", "LOAD_METHOD") and isinstance(
                value, ModuleType | type | SimpleNamespace
            ):
                owner, value = value, inspect.getattr_static(value, instruction.argval, MISSING)
                if isinstance(value, classmethod):
                    yield owner
                continue
            if value is not MISSING:
                yield value
            scopes = {"LOAD_GLOBAL": function.__globals__, "LOAD_NAME": function.__globals__, "LOAD_DEREF": enclosed}
            value = (
                scopes[instruction.opname].get(instruction.argval, MISSING) if instruction.opname in scopes else MISSING
            )


def is_users(module: str | None, package: str) -> bool:
    """`package` is the protocol's, which may be installed like a library."""
    if (module or "").partition(".")[0] == package:
        return True
    path = getattr(sys.modules.get(module or ""), "__file__", None)
    return not path.startswith(LIBRARIES) if path else module == "__main__"


class Mentions:
    def __init__(self, home: str, *roots: object) -> None:
        """`home` is the protocol's module. If its package is installed, that is followed though libraries are not."""
        self.declarations: list[Declaration] = []
        self._package = home.partition(".")[0]
        self._hash = hashlib.sha256()
        seen: dict[int, object] = {}
        pending = list(roots)
        while pending:
            value = pending.pop()
            if value is None or isinstance(value, numbers.Number | str | bytes | range):
                self._hash.update(f"{hex(value) if isinstance(value, int) else value!r};".encode(errors="replace"))
            elif isinstance(value, tuple | frozenset) or id(value) not in seen:
                seen[id(value)] = value
                self._hash.update(type(value).__name__.encode())
                pending.extend(self._parts_of(value))
        self.declarations.sort(key=lambda declaration: declaration.serial)

    @property
    def digest(self) -> str:
        return self._hash.hexdigest()[:16]

    def _is_users(self, module: str | None) -> bool:
        return is_users(module, self._package)

    def _parts_of(self, value: object) -> list[object]:
        if isinstance(value, Declaration):
            self.declarations.append(value)
            return value.parts()
        if isinstance(value, FunctionType):
            if not self._is_users(value.__module__):
                return [value.__qualname__]
            return [value.__code__, value.__defaults__, value.__kwdefaults__, *named_in(value)]
        if isinstance(value, CodeType):
            return [value.co_code, value.co_names, value.co_consts]
        if isinstance(value, type):
            members = [part for name, part in vars(value).items() if name not in ("__module__", "__firstlineno__")]
            return [*value.__bases__, *members] if self._is_users(value.__module__) else [value.__qualname__]
        if isinstance(value, dict):
            return [len(value), *value.keys(), *value.values()]
        if isinstance(value, list | tuple):
            return [len(value), *value]
        if isinstance(value, set | frozenset):
            return list(sorted(value, key=repr))
        if isinstance(value, MethodType):
            return [value.__func__, value.__self__]
        if isinstance(value, functools.partial):
            return [value.func, value.args, value.keywords]
        if isinstance(value, property):
            return [value.fget]
        if isinstance(value, staticmethod | classmethod):
            return [value.__func__]
        members_by_name = getattr(value, "__dict__", None)
        if isinstance(value, ModuleType) or not isinstance(members_by_name, Mapping):
            return [value.tobytes()] if hasattr(value, "tobytes") else [getattr(value, "__name__", None)]
        if "__wrapped__" in members_by_name:
            return [members_by_name["__wrapped__"]]
        is_followed = isinstance(value, Field | SimpleNamespace) or self._is_users(type(value).__module__)
        return [type(value), dict(members_by_name)] if is_followed else []
