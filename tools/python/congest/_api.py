"""The calls that run protocols, and make instances."""

import json
import os
import sys
import tempfile
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, overload

from congest import _native
from congest._instance import Instance, Path
from congest._native import InputError
from congest._optional import require
from congest._request import ProtocolChoice, Request
from congest._results import Run, frame_of_records
from congest._watch import watch

if TYPE_CHECKING:
    import pandas


def tell_failures(records: Iterable[str], only_exceptions: bool) -> None:
    """The first of each protocol, since a failed run returns like any other."""
    failures: dict[str, str] = {}
    for record in map(json.loads, records):
        if "error" in record and ("\nTraceback" in record["error"] or not only_exceptions):
            failures.setdefault(record["label"], record["error"])
    for label, error in failures.items():
        print(f"congest: error: {label}: {error}", file=sys.stderr)


@overload
def run(protocol: ProtocolChoice | Path = ..., network: Any = ..., *, repeat: int, **settings: Any) -> list[Run]: ...
@overload
def run(
    protocol: ProtocolChoice | Path = ..., network: Any = ..., *, sweep: Mapping[str, Any], **settings: Any
) -> list[Run]: ...
@overload
def run(protocol: ProtocolChoice | Path = ..., network: Any = ..., **settings: Any) -> Run: ...
def run(protocol: ProtocolChoice | Path | None = None, network: Any = None, **settings: Any) -> Run | list[Run]:
    """Runs a protocol, and checks its outputs. With `repeat` or `sweep` it gives a list of runs.

    Args:
        protocol: A name, or a function under `congest.protocol`; by default mwhvc. Or a scenario's YAML file.
        network: A NetworkX graph, an XGI hypergraph, a SciPy or NumPy matrix, a DataFrame, a dict of neighbours, a
            list of hyperedges, an `Instance`, or a path. `columns` says which attributes are the weights, if they
            have no usual name, and `directed=True` keeps the directions.
        **settings: Any key of a scenario, such as `generator`, `weights`, `ids`, `seed`, `bandwidth`, `policy`,
            `source`, `trace` or `trace_rounds`. The rest are the protocol's parameters, as are those in `params`.
            `generator` can be a function `f(seed=..., **params)` that returns a network.
            `scenario` is a file or a dict that the others override, and `progress` shows or hides progress.

    Raises:
        ValueError: For bad input, or an instance that the protocol cannot take. A run that fails is returned.

    >>> import congest, networkx as nx
    >>> run = congest.run("mwhvc", nx.karate_club_graph(), epsilon=0.5)
    >>> run.status, run.result["ratio"] <= 2.5
    ('ok', True)
    >>> congest.run("mwhvc", nx.karate_club_graph(), bandwidth=2).status
    'budget_exceeded'
    """
    request = Request(settings.pop("protocols", protocol), network, settings)
    job = request.job()
    gives_list = settings.get("repeat") is not None or settings.get("sweep") is not None
    if job.runs != 1 and not gives_list:
        raise InputError(f"that makes {job.runs} runs; name one protocol, or use congest.compare or congest.sweep")
    results = watch(job.run, request.progress)
    tell_failures((result.record for result in results), only_exceptions=False)
    runs = [Run(result, request.labelled) for result in results]
    return runs if gives_list else runs[0]


def compare(
    protocols: Iterable[ProtocolChoice] | ProtocolChoice | Path | None = None, network: Any = None, **settings: Any
) -> "pandas.DataFrame":
    """Runs protocols on the same instances. It gives a row per run, with the columns of a sweep's results.csv.

    It takes what `run` does. A protocol may come in a pair with its parameters; by default all for covers are run.

    >>> import congest
    >>> table = congest.compare(["kvy", ("mwhvc", {"alpha": 4})], generator="ring:vertices=9", epsilon=1)
    >>> table[["protocol", "status", "params.epsilon"]]
      protocol status  params.epsilon
    0      kvy     ok               1
    1    mwhvc     ok               1
    """
    require("pandas", "compare")
    request = Request(protocols, network, settings, compares=True)
    records = watch(request.job().compare, request.progress)
    tell_failures(records, only_exceptions=True)
    return frame_of_records(records)


def sweep(
    scenario: Path | Mapping[str, Any] | None = None, out: Path | None = None, **settings: Any
) -> "pandas.DataFrame":
    """Runs every combination on all cores, and gives the same table as `compare`.

    The folder `out` gets the records and a report, and a second call makes only the runs that it lacks. If a
    protocol's code has changed since, `stale` must say whether to "redo" or "keep" its runs. In `sweep`, the keys
    are those of a scenario or the keywords of `run`, and `network` takes a list of graphs. Protocols and generators
    in Python run in processes of their own, unless `threads` is 1.

    >>> import congest
    >>> table = congest.sweep(protocols=["flood"], generator="path", sweep={"network.generator.vertices": [10, 20]})
    >>> table[["instance.vertices", "rounds"]]
       instance.vertices  rounds
    0                 10       9
    1                 20      19
    """
    require("pandas", "sweep")
    protocols = settings.pop("protocols", settings.pop("protocol", None))
    request = Request(protocols, settings.pop("network", None), settings | {"scenario": scenario})
    job = request.job()
    with tempfile.TemporaryDirectory() as scratch:
        records = watch(lambda: job.sweep(scratch if out is None else os.fspath(out)), request.progress)
    tell_failures(records, only_exceptions=True)
    return frame_of_records(records)


def read(network: Any, **settings: Any) -> Instance:
    """Reads a file in any format, or converts what else `run` takes. The settings are those of a scenario's network.

    >>> import congest, pathlib
    >>> _ = pathlib.Path("roads.csv").write_text("from,to,weight\\nUlm,Bonn,4.5\\n")
    >>> roads = congest.read("roads.csv")
    >>> roads.hyperedges, roads.edge_weights
    ([('Ulm', 'Bonn')], [4.5])
    """
    for keyword in settings:
        if not _native.key_of_keyword(keyword).startswith(("network", "seed")) and keyword != "progress":
            raise InputError(f"read has no setting {keyword!r}")
    return Request(None, network, settings).load()


def generate(name: str, **settings: Any) -> Instance:
    """Makes an instance, from the generator's parameters, and perhaps `seed`, `weights`, `edge_weights` and `problem`.

    >>> import congest
    >>> congest.generate("torus", rows=3, columns=4, weights="uniform:max=9", seed=7)
    <congest.Instance torus: 12 vertices, 24 hyperedges>
    """
    kept = ("seed", "weights", "edge_weights", "problem", "self_loops", "directed", "progress")
    keys = {
        keyword if keyword in kept else f"network.generator.{keyword}": value for keyword, value in settings.items()
    }
    return Request(None, None, {"generator": name} | keys).load()


def protocols() -> dict[str, dict[str, Any]]:
    """By name, each protocol's summary, problem, network, needs, facts and parameters. Those in Python come last.

    >>> import congest
    >>> congest.protocols()["luby"]["problem"]
    'independent_set'
    """
    entries = json.loads(_native.catalogue(Request(None, None, {}).bindings))["protocols"]
    return {entry["name"]: entry for entry in entries}
