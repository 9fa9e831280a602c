import os
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import congest

PING = congest.Message("PING")


async def raises(node):
    return 1 // (node.degree - 20)


async def crashes(node):
    if node.degree >= 3:
        os.kill(os.getpid(), signal.SIGSEGV)


async def spins(node):
    while node.degree >= 2:
        pass


async def chatters(node):
    while node.degree >= 2:
        node.send_all(PING)
        await node.next_round()


@pytest.mark.parametrize(
    ("program", "kind", "leaves"),
    [(raises, "exception", 20), (crashes, "crash", 3), (spins, "hang", 2), (chatters, "endless", 2)],
)
def test_faults_in_python_are_shrunk_to_a_star(program, kind, leaves):
    search = congest.stress(congest.protocol(program), tries=20_000, patience=1, out="found")
    assert search.found and search.report["kind"] == kind
    assert nx.is_isomorphic(search.instance.to_networkx(), nx.star_graph(leaves))
    if kind == "exception":
        assert (
            "ZeroDivisionError" in repr(search) and congest.run("found/scenario.yaml").error == search.report["error"]
        )


def test_the_examples_stand_a_short_stress(example):
    for name in ("gossip", "luby", "mwhvc"):
        search = congest.stress(example(name), tries=2500, vertices=12)
        assert not search.found and search.report["runs"] > 1500, search


def test_python_and_cpp_have_the_same_worst_case(example):
    search = congest.worst(example("luby"), against="luby", vertices=8, tries=500)
    assert search.report["best"] == search.report["random"]["least"] == 0


def test_the_command_line():
    Path("mine.py").write_text(
        "import congest\n@congest.protocol(problem='colouring')\nasync def mine(node):\n    return 0\n"
    )
    congest_command = [sys.executable, "-B", "-m", "congest"]
    found = subprocess.run(
        [*congest_command, "stress", "--load", "mine.py", "--protocol", "mine", "--out", "o"],
        capture_output=True,
        text=True,
    )
    assert found.returncode == 1 and "python -m congest run --load mine.py o/scenario.yaml" in found.stdout
    assert (
        subprocess.run(
            [*congest_command, "run", "--load", "mine.py", "o/scenario.yaml"], capture_output=True
        ).returncode
        == 1
    )
