"""The command line of the C++ library, with --load for protocols in Python."""

import importlib.machinery
import importlib.util
import signal
import sys
from pathlib import Path

from congest import _native
from congest._binding import Binding, users_traceback
from congest._protocol import Protocol


def load(path: str) -> list[Binding]:
    """Runs the file as a module, which can import those beside it."""
    if not Path(path).is_file():
        raise _native.InputError(f"--load: there is no file {path}")
    name = f"congest_loaded_{len(sys.modules)}"
    loader = importlib.machinery.SourceFileLoader(name, str(Path(path).resolve()))
    module = importlib.util.module_from_spec(importlib.machinery.ModuleSpec(name, loader, origin=loader.path))
    module.__file__ = loader.path
    sys.modules[name] = module
    sys.path.insert(0, str(Path(loader.path).parent))
    try:
        exec(loader.source_to_code(loader.get_data(loader.path), loader.path), vars(module))
    except (Exception, SystemExit) as error:
        raise _native.InputError(f"--load {path}: {users_traceback(error)}") from None
    found = {id(value): value for value in vars(module).values() if isinstance(value, Protocol)}
    if not found:
        raise _native.InputError(f"--load {path}: it has no function with @congest.protocol")
    return [Binding(protocol, protocol.name) for protocol in found.values()]


def main() -> int:
    # Python's own handlers would wait for the command to end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return _native.command_line(["congest", *sys.argv[1:]], load)


if __name__ == "__main__":
    sys.exit(main())
