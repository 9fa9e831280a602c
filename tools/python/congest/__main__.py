"""The command line of the C++ library, with --load for protocols in Python."""

import signal
import sys

from congest import _native
from congest._binding import Binding
from congest._loading import load, names_apart


def bindings_of(paths: list[str]) -> list[Binding]:
    try:
        protocols = [protocol for path in paths for protocol in load(path)]
    except _native.InputError as error:
        is_missing = str(error).startswith("there is no file")
        raise _native.InputError(f"--load{':' * is_missing} {error}") from None
    return [Binding(protocol, name) for protocol, name in names_apart(protocols).items()]


def main() -> int:
    # Python's own handlers would wait for the command to end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return _native.command_line(["congest", *sys.argv[1:]], bindings_of)


if __name__ == "__main__":
    sys.exit(main())
