"""From a call's arguments to a scenario with overrides, as the command line makes them of its flags."""

import copy
import functools
import inspect
import json
import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from congest import _by_label, _convert, _native
from congest._binding import Binding
from congest._drafts import Reading
from congest._family import Family
from congest._instance import Instance
from congest._loading import meant_by, names_apart
from congest._native import InputError
from congest._optional import is_a
from congest._params import NONE, decimal_of
from congest._protocol import Protocol, defined
from congest._watch import Reporter, warn, watch

ProtocolChoice = str | Protocol | tuple[str | Protocol, Mapping[str, object]] | Mapping[Any, Mapping[str, object]]
SWEEPS_OF_NODES = "network.file", "network.generator", "network.instance"
# Released programs may have parameters of these names, and keep them.
LATER_KEYWORDS = frozenset(
    {"allow_facts", "columns", "delay", "directed", "isolate", "require", "separator", "synchroniser", "timeout"}
)
KEYS_OF_READING = "format", "columns", "separator", "directed"


@functools.cache
def built_in_names() -> frozenset[str]:
    return frozenset(entry["name"] for entry in json.loads(_native.catalogue([]))["protocols"])


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def is_scenario_file(value: Any) -> bool:
    return is_path(value) and os.fspath(value).lower().endswith((".yaml", ".yml"))


def is_rule(weights: object) -> bool:
    """Not a weight for each vertex."""
    if isinstance(weights, Mapping):
        return isinstance(weights.get("name"), str) or is_path(weights.get("file"))
    return is_path(weights)


@dataclass
class Source:
    """The value of a protocol's parameter `source`. It is a label, whose position only the network can tell."""

    label: Any


def with_sources(value: Any, change: Callable[[Any], object]) -> Any:
    if isinstance(value, dict):
        return {key: with_sources(item, change) for key, item in value.items()}
    if isinstance(value, list):
        return [with_sources(item, change) for item in value]
    return change(value.label) if isinstance(value, Source) else value


class Request:
    """The library reads its attributes."""

    def __init__(self, protocols: Any, network: Any, keywords: Mapping[str, Any], compares: bool = False) -> None:
        given = {name: value for name, value in keywords.items() if value is not None}
        self.compares = compares
        self.progress: bool | None = given.pop("progress", None)
        self.stale = given.pop("stale", "")
        if self.stale not in ("", "keep", "redo"):
            raise InputError(f'stale must be "keep" or "redo", not {self.stale!r}')
        self.settings: list[tuple[str, object, str]] = []
        self.protocols: list[str] = []
        self._instances: dict[int, Instance] = {}
        self._families: list[Family] = []
        self._texts: dict[str, set[str]] = {}  # What the caller gave as a str, by the last part of its key.
        self._instance: Instance | None = None
        self._bound: dict[str, Protocol] = {}
        self._names: dict[Protocol, str] = {}
        self._in_python = list(defined.values())  # Those that the call may mean.
        params = given.pop("params", {})

        scenario = given.pop("scenario", {})
        if is_scenario_file(protocols):
            scenario, protocols = protocols, None
        if is_scenario_file(network):
            scenario, network = network, None
        if not is_path(scenario) and not isinstance(scenario, Mapping):
            raise InputError(f"a scenario must be a path or a dict, not a {type(scenario).__name__}")
        if protocols is not None:
            self._choose(protocols)
        self._reading = self._reading_in(given)
        self._take_network(given.pop("instance", None) if network is None else network, given)
        self.scenario = os.fspath(scenario) if is_path(scenario) else self._plain_scenario(scenario)
        self.params = self._params(params, self._in_python)
        for keyword, value in given.items():
            self._take(keyword, value)
        nones = self._params({name: None for name, value in keywords.items() if value is None}, self._in_python)
        self.params |= {name: text for name, text in nones.items() if text == NONE}
        # The conversion of the caller's objects has used the columns.
        if self._instances or self._families:
            self.settings = [setting for setting in self.settings if setting[0] != "network.columns"]
        # A section is set before the keys within it.
        self.settings.sort(key=lambda setting: setting[0].count("."))
        # Of a name that is built in, the built-in one is meant, unless the call gives the object.
        available = {name: own for name, own in defined.items() if name not in built_in_names()} | self._bound
        self.bindings = [Binding(own, name, self.labelled) for name, own in available.items()]
        self._place_sources()

    @property
    def reads_edge_inputs(self) -> bool:
        meant = [binding for binding in self.bindings if binding.protocol in self._in_python]
        return bool(self._instances) and any(binding.reads_edge_inputs for binding in meant)

    def job(self) -> _native.Job:
        try:
            return _native.Job(self)
        finally:
            Reporter().pass_on()

    def load(self) -> Instance:
        native = watch(self.job().load, self.progress)
        return self.labelled(native)

    def labelled(self, native: _native.Instance) -> Instance:
        """With the caller's labels, if it came from one of the caller's objects."""
        names = native.names() if self._instances else None
        is_dominating_set = any(setting[:2] == ("network.problem", "dominating_set") for setting in self.settings)
        matches = [
            given
            for given in self._instances.values()
            if given._native.names() == names and given._native.vertices == native.vertices
        ]
        if len(matches) > 1:
            return Instance(native, matches[0].labels)
        if matches:
            return matches[0]._changed_to(native, is_dominating_set)
        return Instance(native, next(filter(None, (family.labels_of(native) for family in self._families)), None))

    def _choose(self, given: Any) -> None:
        is_pair = isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], Mapping)
        pairs: list[tuple[Any, Any]] = []
        for entry in (
            [given]
            if is_pair or isinstance(given, str | Protocol | Mapping) or not isinstance(given, Iterable)
            else given
        ):
            pairs += (
                entry.items() if isinstance(entry, Mapping) else [entry if isinstance(entry, tuple) else (entry, None)]
            )
        if not pairs or any(len(pair) != 2 for pair in pairs):
            raise InputError("protocols must be a list of names, protocols, or pairs of one and its parameters")
        named = {choice for choice, _ in pairs if isinstance(choice, str)} & built_in_names()
        pairs = [
            (meant, params)
            for choice, params in pairs
            for meant in ([choice] if isinstance(choice, str) and choice in named else meant_by(choice))
        ]
        self._names = names_apart(choice for choice, _ in pairs if isinstance(choice, Protocol))
        entries = [(self._name_for(choice, named), params) for choice, params in pairs]
        own = {name: self._bound.get(name) or defined.get(name) for name, _ in entries if name not in named}
        self._in_python = [protocol for protocol in own.values() if protocol is not None]
        if all(params is None for _, params in entries):
            self.protocols = [name for name, _ in entries]
        else:
            listed = [{name: self._params(params, [own.get(name)])} if params else name for name, params in entries]
            self.settings.append(("protocols", listed, "protocols"))

    def _name_for(self, choice: object, built_in_too: Iterable[str] = ()) -> str:
        if isinstance(choice, str):
            return choice
        if not isinstance(choice, Protocol):
            raise InputError(f"a protocol is a name, or a function under @congest.protocol, not {choice!r:.60}")
        name = self._names.get(choice, choice.name)
        name += "_py" * (name in built_in_too)
        if self._bound.setdefault(name, choice) is not choice:
            raise InputError(f"two protocols are named {name!r}; give each a name= of its own")
        return name

    def _key_of(self, keyword: str) -> str:
        """Empty for a protocol's parameter."""
        is_own = keyword in LATER_KEYWORDS and any(keyword in own.params for own in self._in_python)
        return "" if is_own else _native.key_of_keyword(keyword)

    def _reading_in(self, given: dict[str, Any]) -> Reading:
        by_key = {self._key_of(keyword): value for keyword, value in given.items()}
        return Reading("", by_key.get("network.columns", {}), str(by_key.get("network.directed")).lower() == "true")

    def _take_network(self, network: Any, given: dict[str, Any]) -> None:
        if inspect.isroutine(network) or isinstance(network, functools.partial):
            network = {"generator": network}
        is_map = isinstance(network, Mapping) and not _convert.is_edge_view(network)
        is_section = is_map and any(
            is_path(network.get(key))
            or callable(network.get(key))
            or (isinstance(network.get(key), Mapping) and "name" in network[key])
            for key in ("file", "generator")
        )
        if is_section:
            given |= {f"network.{key}": value for key, value in network.items()}
            return
        if network is not None and given.keys() & {"generator", "file", "input"}:
            raise InputError("give either a network, or a generator, or a file")
        tables = {
            keyword: given.pop(keyword)
            for keyword, is_setting in (("weights", is_rule), ("inputs", is_path))
            if keyword in given and not is_setting(given[keyword])
        }
        if network is None and tables:
            raise InputError(f"{min(tables)} by label need a graph, a path, or what congest.generate gives")
        if network is None:
            return
        if is_path(network) and not tables:
            return self.settings.append(("network.file", os.fspath(network), "network"))
        if is_path(network):
            keys = {keyword: self._key_of(keyword).removeprefix("network.") for keyword in given}
            of_reading = {key: given.pop(keyword) for keyword, key in keys.items() if key in KEYS_OF_READING}
            instance = Request(None, network, of_reading).load()
        else:
            instance = _convert.to_instance(network, replace(self._reading, format=given.pop("format", "")))
        if "weights" in tables:
            instance = _by_label.with_weights(instance, tables["weights"])
        if "inputs" in tables:
            instance = _by_label.with_inputs(instance, tables["inputs"])
        self._instance = instance
        self.settings.append(("network.instance", self.plain(instance), "network"))

    def _take(self, keyword: str, value: Any) -> None:
        key = self._key_of(keyword)
        if not key:
            self.params[keyword] = self._param(keyword, value, self._in_python)
            return
        for own in self._bound.values():
            if keyword in own.param_readers and keyword != "source":
                raise InputError(
                    f"{keyword!r} is a key of scenarios; give that of {own.name} as params={{{keyword!r}: ...}}"
                )
        # A single value leaves the rest of its section as the scenario has it.
        if not isinstance(value, Mapping):
            key = _native.short_form_of(key)
        if key == "sweep":
            self.settings.append((key, self._axes(value), "sweep="))
        else:
            self.settings.append((key, self._value_at(key, value), f"{keyword}="))

    def _params(self, given: Any, protocols: Iterable[Protocol | None]) -> dict[str, object]:
        if not isinstance(given, Mapping):
            raise InputError(f"parameters must be a dict, not {given!r:.60}")
        return {str(name): self._param(name, value, protocols) for name, value in given.items()}

    def _param(self, name: str, value: Any, protocols: Iterable[Protocol | None]) -> object:
        """`protocols` are those in Python that get it."""
        takers = [own for own in protocols if own is not None and name in own.params]
        if value is None and any(own.params[name].takes_none for own in takers):
            return NONE
        if name == "source" and all("source" in own.needs for own in takers):
            return Source(value)
        return self.plain(value, keeps_fractions=True)

    def _place_sources(self) -> None:
        labels_of_network = functools.cache(self._labels_of_network)

        def position_of(label: Any) -> str:
            labels = labels_of_network()
            if label in labels:
                return str(labels.index(label))
            if str(label) in (texts := list(map(str, labels))):
                return str(texts.index(str(label)))
            doubt = f"the network has no node {label!r}" if labels else "the sweep has several networks"
            if not str(label).isdigit():
                raise InputError(f"source: {doubt}" + ("" if labels else "; give a label as the keyword source="))
            warn(f"source: {doubt}, so {label} is taken for a position from 0")
            return str(label)

        self.params = with_sources(self.params, position_of)
        self.settings = [(key, with_sources(value, position_of), place) for key, value, place in self.settings]

    def _labels_of_network(self) -> list[Hashable]:
        """Empty if the call sweeps the network."""
        axes = next((value for key, value, _ in self.settings if key == "sweep"), {})
        if isinstance(axes, dict) and any(key.startswith(SWEEPS_OF_NODES) or key == "network" for key in axes):
            return []
        if self._instance is not None:
            return self._instance.labels
        network_only = copy.copy(self)
        network_only.params = {}
        network_only.settings = [setting for setting in self.settings if setting[0].startswith(("network", "seed"))]
        return network_only.load().labels

    def _note_text(self, key: object, value: object) -> None:
        if isinstance(value, str):
            self._texts.setdefault(str(key).rpartition(".")[2], set()).add(value)

    def _value_at(self, key: str, value: Any) -> object:
        self._note_text(key, value)
        if key.startswith("protocols."):
            meant = [own for own in self._in_python if key.split(".")[1] in ("*", own.name)]
            return self._param(key.rpartition(".")[2], value, meant)
        if key == "source":
            return self._node_names([value])[0]
        if key == "trace.nodes":
            return self._node_names(value if isinstance(value, list | set | range) else [value])
        if key == "cut" and not is_path(value):
            return self._node_names(value)
        if key == "faults.crashes" and isinstance(value, Mapping) and "fraction" not in value:
            value = list(value.items())
        if key == "faults.crashes" and isinstance(value, list):
            names = iter(self._node_names(crash[0] for crash in value if isinstance(crash, tuple)))
            return [f"{next(names)}@{crash[1]}" if isinstance(crash, tuple) else self.plain(crash) for crash in value]
        if key == "network.instance":
            return self.plain(_convert.to_instance(value, self._reading))
        if (
            key == "network.weights"
            and is_path(value)
            and (not isinstance(value, str) or "." in value.partition(":")[0])
        ):
            return {"file": os.fspath(value)}
        return self.plain(value)

    def _node_names(self, labels: Iterable[Hashable]) -> list[str]:
        return list(map(str, labels)) if self._instance is None else self._instance._names_of(labels)

    def _axes(self, axes: Any) -> dict[str, object]:
        if not isinstance(axes, Mapping):
            raise InputError('sweep must map keys to values, as in {"epsilon": [0.1, 1]}')
        plain: dict[str, object] = {}
        for keyword, values in axes.items():
            key = self._key_of(keyword) or f"protocols.*.{keyword}"
            is_listed = isinstance(values, Iterable) and not isinstance(values, str | Mapping)
            values = list(values) if is_listed else values
            if key == "network" and is_listed and all(map(inspect.isroutine, values)):
                key = "network.generator"
            if key == "network" and is_listed and not any(isinstance(value, Mapping) for value in values):
                key = "network.file" if all(map(is_path, values)) else "network.instance"
            if is_listed and not any(isinstance(value, Mapping) for value in values):
                key = _native.short_form_of(key)
            plain[key] = [self._value_at(key, value) for value in values] if is_listed else self.plain(values)
        return plain

    def _plain_scenario(self, scenario: Mapping[str, Any]) -> dict[str, object]:
        plain = {
            key: self._axes(value) if key == "sweep" else self.plain(value, key == "protocols")
            for key, value in scenario.items()
        }
        # A scenario means the same as a dict and as a file, where the parameter is a position.
        return dict(with_sources(plain, self.plain))

    def plain(self, value: Any, keeps_fractions: bool = False) -> object:
        """Text, an instance, a family, None, or lists and dicts of those. A protocol's parameter keeps fractions."""
        if is_a(value, "numpy", "ndarray", "bool_"):
            value = value.tolist()
        if isinstance(value, Instance):
            self._instances[id(value)] = value
            return value._native
        if isinstance(value, Protocol):
            return self._name_for(value)
        if callable(value) and not keeps_fractions:
            self._families.append(Family(value, self._reading, self._texts))
            return self._families[-1]
        if isinstance(value, Mapping):
            for key, item in value.items():
                self._note_text(key, item)
            return {str(self.plain(key)): self.plain(item, keeps_fractions) for key, item in value.items()}
        if isinstance(value, set | frozenset):
            value = sorted(value, key=str)
        if isinstance(value, list | tuple | range):
            return [self.plain(item, keeps_fractions) for item in value]
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, Fraction):
            return str(value if keeps_fractions and decimal_of(value) != value else decimal_of(value))
        return None if value is None else os.fspath(value) if is_path(value) else str(value)
