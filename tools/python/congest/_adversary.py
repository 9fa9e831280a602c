"""The searches for a counterexample, and for the worst case."""

import json
import os
import tempfile
from dataclasses import dataclass
from typing import Any

from congest import _native
from congest._api import read
from congest._instance import Instance, Path
from congest._native import InputError
from congest._protocol import Protocol
from congest._request import Request
from congest._watch import watch


@dataclass(frozen=True, repr=False)
class Search:
    """What `stress` or `worst` has found. `report` is what the command prints with --json."""

    report: dict[str, Any]
    instance: Instance | None = None

    @property
    def found(self) -> bool:
        """Whether there is an `instance`. For `stress`, that is a counterexample."""
        return self.instance is not None

    def __repr__(self) -> str:
        return str(self.report["text"]).rstrip()


def search(command: str, request: Request, options: dict[str, Any], out: Path, keeps_files: bool) -> dict[str, Any]:
    texts = {name: request.plain(value) for name, value in options.items() if value is not None}
    found = watch(lambda: _native.search(request, command, texts, os.fspath(out), keeps_files), request.progress)
    (report,) = json.loads(found)
    return dict(report)


def without_files(report: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in report.items() if key not in ("scenario", "instance", "file")}


def options_in(settings: dict[str, Any], command: str) -> dict[str, Any]:
    return {name: settings.pop(name) for name in _native.search_keys(command) if name in settings}


def stress(protocol: str | Protocol, network: Any = None, *, out: Path | None = None, **settings: Any) -> Search:
    """Looks for a case on which the protocol fails, and shrinks it. The folder `out` gets its files.

    It takes the keywords of `run`, with `seconds` or `tries`, and the limits `vertices`, `rank`, `min_weight`,
    `max_weight` and `connected`.

    >>> import congest
    >>> @congest.protocol(problem="colouring")
    ... async def by_parity(node):
    ...     return node.id % 2
    >>> search = congest.stress(by_parity, ids="sequential")
    >>> search.report["kind"], search.instance.hyperedges
    ('invalid', [(1, 3)])
    """
    options = options_in(settings, "stress")
    request = Request(protocol, network, settings)
    if len(request.protocols) > 1:
        raise InputError("stress takes one protocol")
    with tempfile.TemporaryDirectory() as scratch:
        report = search("stress", request, options, scratch if out is None else out, out is not None)
        instance = read(report["instance"]) if report["found"] else None
    return Search(without_files(report) if out is None else report, instance)


def worst(protocol: str | Protocol, network: Any = None, *, out: Path | None = None, **settings: Any) -> Search:
    """Looks for the instance with the most rounds, or what else `maximise` names: "bits" or "ratio".

    It takes what `stress` does, and may start from a network. With `against`, the lead over that protocol counts.

    >>> import congest
    >>> search = congest.worst("flood", vertices=6, tries=2000)
    >>> search.report["best"], congest.run("flood", search.instance).rounds
    (5, 5)
    """
    options = options_in(settings, "worst")
    against = options.pop("against", None)
    request = Request([protocol] if against is None else [protocol, against], network, settings)
    if against is not None:
        if not request.protocols:
            raise InputError("with against=, give parameters as keywords")
        options["against"] = request.protocols.pop()
    with tempfile.TemporaryDirectory() as scratch:
        path = os.path.join(scratch, "worst.hgr") if out is None else out
        report = search("worst", request, options, path, out is not None)
        instance = read(path)
    return Search(without_files(report) if out is None else report, instance)
