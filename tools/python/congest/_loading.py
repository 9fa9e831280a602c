"""Protocols from files, which may use the same names."""

import importlib.machinery
import importlib.util
import itertools
import os
import sys
from collections.abc import Iterable
from pathlib import Path

from congest._binding import users_traceback
from congest._native import InputError
from congest._protocol import Protocol, defined

serials = itertools.count()
# The modules that loaded files have imported from beside them, with their folders.
helpers: dict[str, Path] = {}
# By name, then by file.
loaded: dict[str, dict[Path, Protocol]] = {}


def run_file(path: Path) -> dict[str, object]:
    for name, folder in list(helpers.items()):
        top = name.partition(".")[0]
        if folder != path.parent and ((path.parent / f"{top}.py").exists() or (path.parent / top).is_dir()):
            sys.modules.pop(name, None)
            del helpers[name]
    name = f"congest_loaded_{next(serials)}"
    loader = importlib.machinery.SourceFileLoader(name, str(path))
    module = importlib.util.module_from_spec(importlib.machinery.ModuleSpec(name, loader, origin=loader.path))
    module.__file__ = loader.path
    sys.modules[name] = module
    sys.path.insert(0, str(path.parent))
    known = set(sys.modules)
    try:
        exec(loader.source_to_code(loader.get_data(loader.path), loader.path), vars(module))
    finally:
        for added in sys.modules.keys() - known:
            home = path.parent / added.partition(".")[0]
            if (getattr(sys.modules[added], "__file__", None) or "").startswith((f"{home}.py", f"{home}{os.sep}")):
                helpers[added] = path.parent
    return vars(module)


def load(path: str | os.PathLike[str]) -> list[Protocol]:
    """The protocols of a Python file. It is run as a module, which can import those beside it.

    >>> import congest, pathlib
    >>> _ = pathlib.Path("one.py").write_text("import congest\\n@congest.protocol\\nasync def one(node): return 1")
    >>> congest.load("one.py")
    [<congest.Protocol one>]
    """
    if not Path(path).is_file():
        raise InputError(f"there is no file {os.fspath(path)}")
    try:
        members = run_file(Path(path).resolve())
    except (Exception, SystemExit) as error:
        raise InputError(f"{os.fspath(path)}: {users_traceback(error)}") from None
    found = {id(value): value for value in members.values() if isinstance(value, Protocol)}
    if not found:
        raise InputError(f"{os.fspath(path)}: it has no function with @congest.protocol")
    for protocol in found.values():
        loaded.setdefault(protocol.name, {})[Path(path).resolve()] = protocol
    return list(found.values())


def meant_by(choice: object) -> list[object]:
    """The name of protocols from several loaded files stands for them all, and NAME@FILE for one."""
    name = choice.partition("@")[0] if isinstance(choice, str) else ""
    namesakes = names_apart(loaded.get(name, {}).values())
    meant: list[object] = [protocol for protocol, own in namesakes.items() if choice in (name, own)]
    return meant if meant and len(namesakes) > 1 and defined.get(name) in namesakes else [choice]


def names_apart(protocols: Iterable[Protocol]) -> dict[Protocol, str]:
    """Those of one name from several files become NAME@FILE, with as many of its folders as that takes."""
    places = {own: Path(own.function.__code__.co_filename).with_suffix("").parts for own in protocols}
    names = {}
    for own, place in places.items():
        rivals = {other for rival, other in places.items() if rival.name == own.name}
        depth = next(depth for depth in itertools.count(1) if len({one[-depth:] for one in rivals}) == len(rivals))
        file = "".join(letter if letter.isalnum() or letter in "-." else "_" for letter in ".".join(place[-depth:]))
        names[own] = own.name if len(rivals) == 1 else f"{own.name}@{file}"
    return names
