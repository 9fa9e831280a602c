"""Writes docs/python-reference.md from the docstrings of the package."""

import functools
import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import congest

PAGE = Path(__file__).resolve().parents[1] / "docs" / "python-reference.md"
OPENING = """# Python reference

This page lists all that `congest` exports. It is made from the docstrings, so `help(congest.run)` shows the same text.
To begin, read how to [run protocols](python.md) and how to [write one](python-protocols.md)."""
SECTIONS = {
    "Running protocols": "run compare sweep protocols Run Page start LiveRun replay Trace",
    "Instances": "read generate Instance",
    "Statistics and searches": "paired fit stress worst Search",
    "Defining a protocol": "protocol Protocol load Finished Snapshot",
    "Inside a node": "Node Known Coins Inbox Mail Mailbox Letter Input EdgeInput",
    "Messages and their fields": "Message Uint Int Flag Id Real Rational List",
    "Building blocks": "elect bfs_tree given_tree Tree colour3 neighbour_exchange Reliable Links Subroutine",
    "Errors and warnings": "InputError Unfit ProtocolError CongestWarning",
}
# Users are handed these, and do not construct them.
RESULTS = {"Finished", "Instance", "Known", "LiveRun", "Page", "Protocol", "Run", "Search", "Snapshot", "Trace"}
# The engine calls these on declarations and fields.
FOR_THE_ENGINE = {"details", "guests", "layout", "parts"}


@functools.cache
def stubs() -> dict[str, Any]:
    """The native classes as their stub has them, since compiled methods do not tell their signatures."""
    names: dict[str, Any] = {}
    exec("from __future__ import annotations\n" + Path(congest.__file__).with_name("_native.pyi").read_text(), names)
    return names


def arguments(function: Any) -> str:
    """Without the types, which are long."""
    signature = inspect.signature(function)
    bare = [one.replace(annotation=one.empty) for one in signature.parameters.values() if one.name != "self"]
    return re.sub(r"<class '(\w+)'>", r"\1", str(inspect.Signature(bare))).replace("Ellipsis", "...")


def markdown(documented: Any) -> str:
    text = inspect.cleandoc(documented.__doc__ or "")
    if type(documented).__name__ == "nb_method":  # Its first paragraph is a signature.
        text = text.partition("\n\n")[2]
    if not text:
        raise ValueError(f"{documented!r} has no docstring")
    paragraphs = []
    for paragraph in text.split("\n\n"):
        if paragraph.startswith(">>>"):
            paragraph = f"```python\n{paragraph}\n```"
        elif paragraph.startswith(("Args:", "Raises:")):
            paragraph = re.sub(r"^    (\S+):", r"- `\1`:", paragraph.replace(":\n", ":\n\n", 1), flags=re.MULTILINE)
            paragraph = re.sub(r"^ +", "  ", paragraph, flags=re.MULTILINE).replace("Args:", "Arguments:")
        paragraphs.append(paragraph)
    return "\n\n".join(paragraphs)


def members(owner: type) -> Iterator[str]:
    stub = stubs()[owner.__name__] if owner.__module__.endswith("_native") else owner
    own_classes = [base for base in reversed(owner.__mro__) if base.__module__.startswith("congest")]
    for name, member in {name: member for base in own_classes for name, member in vars(base).items()}.items():
        is_property = isinstance(member, property | functools.cached_property)
        is_public = not name.startswith("_") or (name == "__call__" and member.__doc__)
        if is_public and name not in FOR_THE_ENGINE and (is_property or callable(member)):
            heading = name if is_property else name + arguments(getattr(stub, name))
            yield f"- `{heading}`: " + re.sub(r"\n(?=.)", "\n  ", markdown(member))


def entry(name: str) -> Iterator[str]:
    exported = getattr(congest, name, None) or getattr(congest._native, name)
    yield f"### `{name}`"
    if not inspect.isclass(exported):
        yield f"`{name}{arguments(exported)}`"
        yield markdown(exported)
        if not inspect.isfunction(exported) and exported.__call__.__doc__:
            yield markdown(exported.__call__)
        return
    described = stubs()[name] if exported.__module__.endswith("_native") else exported
    if name not in RESULTS and inspect.isfunction(described.__init__):
        yield f"`{name}{arguments(described)}`"
    yield markdown(exported)
    if attributes := inspect.get_annotations(exported):
        yield "Attributes: " + ", ".join(f"`{attribute}`" for attribute in attributes) + "."
    if listed := "\n".join(members(exported)):
        yield listed


def page() -> str:
    parts = [OPENING]
    for title, names in SECTIONS.items():
        parts += [f"## {title}", *(part for name in names.split() for part in entry(name))]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page())
