"""A user's checks: what they see, and what their returns mean."""

import inspect
import numbers
import traceback
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field
from typing import Any

from congest import _native
from congest._declarations import Known
from congest._instance import Instance
from congest._native import ProtocolError
from congest._optional import is_a

MOST_FAULTS_SHOWN = 3
# As fields of the result these decide nothing, though they look as if they did.
LIKE_VALID = frozenset({"correct", "is_valid", "ok", "pass", "passed", "success", "valid"})
LIKE_FAULT = "error", "errors", "fault", "faults", "reason"


@dataclass(frozen=True)
class Finished:
    """What a check sees. Unlike a node, it sees the whole instance, such as `instance.weights[label]`.

    `outputs[column][label]` is a vertex's output. Ports and ids are given as labels, and amounts and lengths in your
    units. `edge_outputs` has those of the clients.
    `result` has what the problem's checker and earlier checks have found.
    """

    instance: Instance
    outputs: dict[str, dict[Hashable, Any]]
    edge_outputs: dict[str, dict[Hashable, Any]]
    rounds: int
    known: Known
    result: dict[str, Any]
    crashed: set[Hashable]


Checker = Callable[[Finished], object]


@dataclass
class Findings:
    faults: list[str] = field(default_factory=list)
    fields: dict[str, object] = field(default_factory=dict)


def is_truth(value: object) -> bool:
    return isinstance(value, bool) or is_a(value, "numpy", "bool_")


def not_understood(name: str, value: object) -> ProtocolError:
    return ProtocolError(
        f"the check {name} returns {value!r:.80}, which is not understood; return None or True if all is well, "
        "False, a text or a list of faults if not, or a dict of fields for the result"
    )


def in_words(fault: object) -> str:
    return f"{type(fault).__name__}: {fault}" if isinstance(fault, BaseException) else str(fault)


def failed_line(error: AssertionError) -> str:
    return traceback.extract_tb(error.__traceback__)[-1].line or ""


def from_fields(name: str, given: Mapping[Any, object]) -> Findings:
    fields = dict(given)
    is_valid = fields.pop("valid", True)
    are_plain = all(isinstance(value, str | numbers.Number) or is_truth(value) for value in fields.values())
    if not is_truth(is_valid) and is_valid not in (0, 1):
        raise not_understood(name, given)
    if not is_valid:
        reason = next((fields[key] for key in LIKE_FAULT if fields.get(key)), f"the check {name} says valid: False")
        return Findings([str(reason)], fields if are_plain else {})
    if not are_plain or not all(isinstance(key, str) for key in fields) or "unchecked" in fields:
        raise not_understood(name, given)
    for key, value in fields.items():
        if key.lower() in (LIKE_FAULT if value else LIKE_VALID) and not isinstance(value, float):
            _native.warn(f'the check {name} returns {key}: {value!r}, which is only a field; "valid": False refuses')
    return Findings([], fields)


def from_faults(name: str, given: Iterable[object]) -> Findings:
    faults = list(given)
    # A list of answers to "is this one fine?" is no list of faults.
    if any(fault is None or is_truth(fault) or (isinstance(fault, str) and not fault) for fault in faults):
        raise not_understood(name, faults)
    more = [f"and {len(faults) - MOST_FAULTS_SHOWN} more"] * (len(faults) > MOST_FAULTS_SHOWN)
    found = [in_words(fault) for fault in faults[:MOST_FAULTS_SHOWN]] + more
    are_texts = all(isinstance(fault, str) for fault in faults)
    return Findings(found if are_texts else [f"the check {name} finds {', '.join(found)}"])


def findings_in(name: str, returned: object) -> Findings:
    if returned is None or is_truth(returned):
        return Findings([] if returned is None or returned else [f"the check returns {bool(returned)}"])
    if isinstance(returned, str | BaseException):
        return Findings([in_words(returned)] if returned != "" else [])
    if isinstance(returned, Mapping):
        return from_fields(name, returned)
    if isinstance(returned, tuple) and len(returned) == 2 and is_truth(returned[0]):
        is_valid, detail = returned
        if isinstance(detail, Mapping):
            return from_fields(name, detail if is_valid else {**detail, "valid": False})
        if is_valid and not isinstance(detail, str | None) and detail not in ([], ()):
            raise not_understood(name, returned)
        return Findings([] if is_valid else [str(detail) or "the check returns False"])
    if isinstance(returned, list | tuple | Set | Iterator):
        return from_faults(name, returned)
    if inspect.iscoroutine(returned):
        returned.close()
    if inspect.iscoroutine(returned) or inspect.isasyncgen(returned):
        raise ProtocolError(f"the check {name} is async, so it never ran; write it with a plain def")
    raise not_understood(name, returned)


def run_checks(checkers: Iterable[Checker], run: Finished) -> Findings:
    """Each sees the fields of those before it in `run.result`."""
    found = Findings()
    for checker in checkers:
        try:
            own = findings_in(getattr(checker, "__name__", repr(checker)), checker(run))
        except AssertionError as error:
            own = Findings([str(error) or f"the check fails at: {failed_line(error)}"])
        except Exception:
            # It may well rely on what an earlier check has just refused.
            if not found.faults:
                raise
            continue
        found.faults += own.faults
        found.fields |= own.fields
        run.result.update(own.fields)
    return found
