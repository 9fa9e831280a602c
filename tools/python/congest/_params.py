"""The parameters of a protocol in Python: from its signature to their declarations, and from text to their values."""

import inspect
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from congest._native import InputError

NONE = "None"  # The text for None, where that is not the default.


def whole_number(text: str) -> int:
    number = Fraction(text)
    if number.denominator != 1:
        raise InputError(f"{float(number)} is no integer")
    return number.numerator


def decimal_of(number: Fraction) -> Decimal:
    return Decimal(number.numerator) / number.denominator


READERS: dict[str, Callable[[str], object]] = {
    "bool": lambda text: text == "true",
    "int": whole_number,
    "float": lambda text: float(Fraction(text)),
    "Fraction": Fraction,
    "Decimal": lambda text: decimal_of(Fraction(text)) if "/" in text else Decimal(text),
    "str": str,
}


class Param(NamedTuple):
    name: str
    sort: str
    default: str  # Empty if there is none.
    is_required: bool
    takes_none: bool

    def read(self, text: str) -> object:
        return None if self.takes_none and text == NONE else READERS[self.sort](text)


def types_in(annotation: object) -> set[str]:
    """By their bare names. It goes by the text, since that is all there is under postponed evaluation."""
    text = annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)
    text = re.sub(r"Annotated\[([\w.]+),[^]]*]", r"\1", text)
    names = {name.split(".")[-1] for name in re.findall(r"[\w.]+", text)} - {"ForwardRef", "Union"}
    return {NONE if name in ("Optional", "NoneType") else name for name in names}


def param_from(param: inspect.Parameter, protocol: str) -> Param | None:
    """None for an argument that cannot be set from outside."""
    is_required = param.default is param.empty and param.kind not in (param.VAR_KEYWORD, param.VAR_POSITIONAL)
    default = None if is_required else param.default
    types = types_in(param.annotation)
    sort = "".join(types - {NONE})
    if types - {NONE} <= {"int", "float", "Fraction"} and default is None:
        sort = next((widest for widest in ("Fraction", "float") if widest in types), sort)
    if sort not in READERS:
        sort = type(default).__name__
    if sort not in READERS:
        if is_required:
            raise InputError(f"the parameter {param.name!r} of {protocol} needs a default, or a type such as float")
        return None
    text = "" if default is None else str(bool(default)).lower() if sort == "bool" else str(default)
    takes_none = NONE in types and (is_required or default is not None)
    return Param(param.name, sort, text, is_required, takes_none)
