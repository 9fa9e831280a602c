"""Questions to the table that `compare` and `sweep` give."""

import json
import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from congest import _native
from congest._native import InputError
from congest._optional import is_a, require
from congest._protocol import Protocol
from congest._request import ProtocolChoice
from congest._subroutine import param_text

if TYPE_CHECKING:
    import pandas


def plain(value: Any) -> object:
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, float):
        return None if not math.isfinite(value) else int(value) if value.is_integer() else value
    return value if isinstance(value, int | str) else None


def ask(question: Callable[..., str], frame: "pandas.DataFrame", *names: str) -> "pandas.DataFrame":
    if not is_a(frame, "pandas", "DataFrame"):
        raise InputError(f"give the DataFrame of congest.compare or congest.sweep, not a {type(frame).__name__}")
    rows = [json.dumps(list(map(plain, row))) for row in frame.itertuples(index=False, name=None)]
    sheet = json.loads(question(list(map(str, frame.columns)), rows, *names))
    answer: pandas.DataFrame = require("pandas", "a table").DataFrame(sheet["rows"], columns=sheet["columns"])
    answer.attrs["caption"] = sheet["caption"]
    return answer


def label_of(choice: Any) -> str:
    if isinstance(choice, tuple) and len(choice) == 2 and isinstance(choice[1], Mapping):
        return " ".join([label_of(choice[0]), *(f"{name}={param_text(value)}" for name, value in choice[1].items())])
    if not isinstance(choice, str | Protocol):
        raise InputError(
            f"the baseline is a protocol, its label, or a pair of it and its parameters, not {choice!r:.60}"
        )
    return choice if isinstance(choice, str) else choice.name


def paired(frame: "pandas.DataFrame", baseline: ProtocolChoice, field: str = "rounds") -> "pandas.DataFrame":
    """Compares each protocol with the baseline on the same instances, at each point of a sweep.

    A row has the mean of this protocol's value minus the baseline's, with its 95% interval. `wins` counts the pairs
    in which this protocol's is smaller. A pair is left out if either run has failed. `attrs["caption"]` is the
    conclusion in words.

    >>> import congest
    >>> runs = congest.compare(["mwhvc", "kvy"], generator="random_hypergraph", weights="uniform", repeat=20)
    >>> congest.paired(runs, "mwhvc")[["protocol", "wins", "ties", "losses"]]
      protocol  wins  ties  losses
    0      kvy    20     0       0
    """
    return ask(_native.paired, frame, field, label_of(baseline))


def fit(frame: "pandas.DataFrame", field: str = "rounds", against: str | None = None) -> "pandas.DataFrame":
    """How a field grows, for each protocol.

    `shape` is the g for which a + b·g(x) fits best, and `plausible` lists all that the data cannot rule out.
    `exponent` is the slope of a log-log fit, and `note` has any doubts. `against` is a swept key or a numeric column,
    or "1/" before one. By default it is the only swept key.

    >>> import congest
    >>> runs = congest.sweep(protocols="flood", generator="path", sweep={"network.generator.n": [10, 30, 100, 300]})
    >>> congest.fit(runs, "rounds")[["protocol", "shape", "plausible"]]
      protocol   shape plausible
    0    flood  linear  [linear]
    """
    return ask(_native.fit, frame, field, against or "")
