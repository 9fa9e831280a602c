"""Parameters arrive as they were given, and a sweep notices any edit of a protocol."""

import os
import signal
import subprocess
import sys
import threading
import time
from fractions import Fraction
from pathlib import Path
from typing import Optional, Union

import networkx as nx
import pytest

import congest

EDGE = [("a", "b")]


def test_source_is_a_label_wherever_it_is_given():
    @congest.protocol
    async def unrelated(node, source: int = 0):
        return source

    graph = nx.Graph([(2, 0), (0, 1), (1, "far")])
    assert congest.run(unrelated, graph, params={"source": 2}).outputs_dict["output"][0] == 2
    for source in (0, 2, "far"):
        due = nx.shortest_path_length(graph, source)
        assert congest.run("bfs", graph, params={"source": source}).outputs_dict["depth"] == due
        assert congest.run(("bfs", {"source": source}), graph).outputs_dict["depth"] == due
    runs = congest.run("bfs", graph, sweep={"protocols.bfs.source": [2, 0]})
    assert [run.result["eccentricity"] for run in runs] == [3, 2]
    run = congest.run(("bfs", {"source": 1}), generator="path:n=5")
    assert run.outputs_dict["depth"][1] == 0
    assert congest.run(scenario=run.record["scenario"]).outputs_dict == run.outputs_dict
    with pytest.raises(congest.InputError, match="no node 'near'"):
        congest.run("bfs", graph, params={"source": "near"})
    with pytest.warns(congest.CongestWarning, match="position"):
        assert congest.run("bfs", EDGE, params={"source": 1}).outputs_dict["depth"]["b"] == 0


def test_a_fraction_arrives_whole():
    @congest.protocol
    async def echo(node, share: Fraction = Fraction(1, 7), rate: float = 0.5):
        return f"{share!r} {rate!r}"

    def heard(*given, **keywords):
        return congest.run(*given or [echo], EDGE, **keywords).outputs_dict["output"]["a"]

    third = Fraction(1, 3)
    assert heard() == "Fraction(1, 7) 0.5"
    assert heard(share=third, rate=third, trace="t") == f"Fraction(1, 3) {1 / 3}"
    assert congest.replay("t").verify()
    assert heard((echo, {"share": Fraction(1, 2**200)})) == f"Fraction(1, {2**200}) 0.5"
    (swept,) = congest.run(echo, EDGE, sweep={"share": [third]})
    assert (swept.record["params"]["share"], swept.record["point"]["protocols.*.share"]) == ("1/3", 1 / 3)


def test_a_built_in_protocol_decides_a_tie_by_the_fraction():
    # The dual starts at 3, and at ε = 2/3 a vertex joins at 3/4 of its weight.
    graph = nx.Graph([("a", "b")])
    nx.set_node_attributes(graph, {"a": 4, "b": 4}, "weight")
    graph.add_node("c", weight=3)
    tied = congest.run("geometric", graph, start="least", epsilon=Fraction(2, 3))
    just_below = congest.run("geometric", graph, start="least", epsilon="0.6666666666666666666666666666")
    assert (tied.rounds, just_below.rounds) == (2, 4)


@pytest.mark.parametrize(
    "annotation",
    [Optional[float], Union[None, float], float | None, None | float, "Optional[float]", "None | float"],  # noqa: UP007, UP045
)
def test_an_optional_parameter(annotation):
    async def echo(node, rate=None, limit=0.5, flag: bool | None = None):
        return f"{rate} {limit} {flag}"

    echo.__annotations__ |= {"rate": annotation, "limit": annotation}

    def heard(**keywords):
        return congest.run(congest.protocol(echo), EDGE, **keywords).outputs_dict["output"]["a"]

    assert heard() == "None 0.5 None"
    assert heard(rate=0.25, limit=None, flag=False) == "0.25 None False"


SCRIPT = """
import argparse, collections, dataclasses, enum, functools, re, sys, types
import congest

@dataclasses.dataclass(slots=True)
class Slotted:
    value: int

{definition}

@congest.protocol
async def mine(node):
    {statement}
    await node.sleep_until(1 + value)

@mine.check
def first(run):
    return {{"limit": {limit}}}

mine.check(lambda run: None)
print(len(congest.sweep(protocols=[mine], generator="path", out="s", repeat={repeat})))
"""


@pytest.mark.parametrize(
    ("definition", "statement"),
    [
        ("HELD = Slotted(@)", "value = HELD.value"),
        ("HELD = argparse.Namespace(value=@)", "value = HELD.value"),
        ("HELD = collections.deque([@])", "value = HELD[0]"),
        ("HELD = types.MappingProxyType({1: @})", "value = HELD[1]"),
        ("HELD = collections.defaultdict(lambda: @)", "value = HELD.default_factory()"),
        ("HELD = re.compile('@')", "value = int(HELD.pattern)"),
        ("class Held: value = 0\nHELD = Held(); HELD.value = @", "value = HELD.value"),
        ("class Held: pass\nHELD = functools.update_wrapper(Held(), len); HELD.value = @", "value = HELD.value"),
        ("import threading; HELD = threading.local(); HELD.value = @", "value = getattr(HELD, 'value', 0)"),
        ("HELD = @", "value = globals()['HE' + 'LD']"),
        ("", "import helper; value = helper.VALUE"),
        ("", "from helper import VALUE as value"),
        ("import helper", "value = getattr(helper, 'VAL' + 'UE'.upper())"),
        ("import helper as other; other.SET = @", "import helper; value = helper.SET"),
    ],
)
def test_a_sweep_notices_an_edited_value(definition, statement):
    def sweep(value, repeat=1, limit=0):
        Path("helper.py").write_text(f"VALUE = {1 if 'SET' in statement else value}")
        text = SCRIPT.format(
            definition=definition.replace("@", str(value)), statement=statement, repeat=repeat, limit=limit
        )
        Path("study.py").write_text(text)
        return subprocess.run([sys.executable, "-B", "study.py"], capture_output=True, text=True)

    assert sweep(1).stdout == "1\n"
    repeat = 1 if "globals" in statement or "threading" in definition else 2
    assert sweep(1, repeat).stdout == f"{repeat}\n"
    assert "may have changed" in sweep(2, repeat).stderr
    if "Slotted" in definition:
        assert "may have changed" in sweep(1, repeat, limit=1).stderr


UNEDITED = """
import argparse, dataclasses, os, random
import congest, networkx as nx

@dataclasses.dataclass
class Held:
    value: int

HELD, GRAPH, ARGUMENTS = Held(1), nx.path_graph(3), argparse.Namespace(depth=1, process=os.getpid())
os.environ["JOB"] = str(os.getpid())

@congest.protocol
async def mine(node):
    if os.environ.get("NEVER_SET"):
        import loud
    return random.choice([HELD.value]) + len(GRAPH.edges) + ARGUMENTS.depth

for _ in range(2):
    congest.sweep(protocols=[mine], generator="path", out="s")
"""


def test_a_sweep_of_an_unedited_protocol_resumes_whatever_its_libraries_have_done():
    Path("loud.py").write_text("print('imported')")
    Path("study.py").write_text(UNEDITED)
    for _ in range(2):
        done = subprocess.run([sys.executable, "-B", "study.py"], capture_output=True, text=True)
        assert (done.returncode, done.stdout) == (0, ""), done.stderr


def test_a_child_can_solve_while_its_parent_does():
    hard = {"generator": "random_hypergraph:vertices=300,hyperedges=3000", "optimum": True, "optimum_seconds": 3}
    solving = threading.Thread(target=lambda: congest.run("kvy", **hard))
    solving.start()
    time.sleep(1)
    if (child := os.fork()) == 0:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(60)
        os._exit(congest.run("kvy", generator="ring:n=9", optimum=True).result["optimum"])
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 5
    solving.join()
