"""The folders of the source include each other one way, and stay small."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

# A folder may include itself and those before it.
LAYERS = """
sim/support  sim/support/process  sim/support/files
sim/graph  sim/graph/generators  sim/graph/formats/text  sim/graph/formats
sim/graph/formats/graphs  sim/graph/formats/covers  sim/graph/formats/tables  sim/graph/formats/detect
sim/model/message  sim/model
sim/engine/step  sim/engine/adapter  sim/engine/kernel  sim/engine/hooks  sim/engine/check  sim/engine/compose
sim/engine/calls  sim/engine/mpi  sim/engine/run
sim/trace
sim/experiment/scenario  sim/experiment/mpi  sim/experiment/run  sim/experiment/sweep
sim/adversary  sim/statistics  sim/present/tables  sim/present  sim/report  sim/search
tools/cli
""".split()  # noqa: SIM905
MOST_MODULES = 16


def sources(*folders):
    return [path.relative_to(ROOT) for folder in folders for path in (ROOT / folder).rglob("*.[ch]pp")]


def includes(source):
    return [Path(name) for name in re.findall(r'^#include "(.*)"', (ROOT / source).read_text(), re.MULTILINE)]


def may_include(folder, other):
    if other.startswith("protocols"):
        return folder == "tools/cli"
    return LAYERS.index(other) <= LAYERS.index(folder)


def test_includes_run_one_way():
    pairs = [(source, header) for source in sources("sim", "tools/cli") for header in includes(source)]
    assert [pair for pair in pairs if not may_include(*(path.parent.as_posix() for path in pair))] == []


def test_the_wrong_way_is_refused():
    assert not may_include("sim/model", "sim/engine/step")
    assert not may_include("sim/search", "protocols/cover")


def test_python_takes_only_the_entry_point_of_the_command_line():
    headers = {header.as_posix() for source in sources("tools/python") for header in includes(source)}
    assert {header for header in headers if header.startswith("tools/cli")} == {"tools/cli/command_line.hpp"}


def test_the_project_does_not_use_its_own_forwarders():
    everywhere = sources("sim", "protocols", "tools/cli", "tools/python", "include")
    assert [header for source in everywhere for header in includes(source) if not (ROOT / header).exists()] == []


@pytest.mark.parametrize("folder", LAYERS)
def test_a_folder_is_small(folder):
    assert 0 < len({path.stem for path in (ROOT / folder).glob("*.[ch]pp")}) <= MOST_MODULES
