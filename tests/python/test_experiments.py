"""Comparisons, sweeps, traces, the command line, and Ctrl-C."""

import _thread
import json
import pickle
import re
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from conftest import EXAMPLES, ROOT

import congest

PING = congest.Message("PING")
KARATE = nx.karate_club_graph()


def command(*words):
    return subprocess.run([sys.executable, "-B", "-m", "congest", *map(str, words)], capture_output=True, text=True)


def test_keywords_mean_what_flags_do():
    flags = "--generator gnp:vertices=40 --weights uniform:max=50 --policy split --bandwidth 6 --ids shuffled --seed 9"
    record = json.loads(command("run", "--json", "--param", "epsilon=0.25", "--prune", *flags.split()).stdout)
    settings = {flag[2:]: value for flag, value in zip(flags.split()[::2], flags.split()[1::2], strict=True)}
    for run in (congest.run("mwhvc", epsilon=0.25, prune=True, **settings), congest.run(scenario=record["scenario"])):
        assert run.record | {"seconds": 0} == record | {"seconds": 0}


def test_a_parameter_may_look_like_a_flag():
    @congest.protocol
    async def echo(node, trace_node=1, _seed=1):
        return trace_node * _seed

    assert congest.run(echo, KARATE, trace_node=3, _seed=5).record["params"] == {"trace_node": 3, "_seed": 5}
    with pytest.raises(congest.InputError, match="max-rounds"):
        congest.run("kvy", KARATE, **{"max-rounds": 99})


def test_scenario_files():
    path = ROOT / "configs" / "quickstart.yaml"
    assert congest.compare(["kvy", "mwhvc"], path)["rounds"].tolist() == [16, 28]
    assert congest.run("kvy", KARATE, scenario=path, weights="unit").record["instance"]["vertices"] == 34
    with pytest.raises(ValueError, match="5 runs"):
        congest.run(path)


def test_repeat_gives_a_list():
    runs = congest.run("luby", KARATE, repeat=3, outputs="mis.csv")
    assert len({run.record["seed"] for run in runs}) == 3
    assert [pd.read_csv(f"mis.{number}.luby.csv")["in_set"].sum() for number in (1, 2, 3)] == [
        len(run.solution) for run in runs
    ]


def test_a_record_of_a_graph_in_memory_does_not_pass_for_a_scenario():
    with pytest.raises(ValueError, match="in memory"):
        congest.run(scenario=congest.run("bfs", KARATE).record["scenario"])


def test_compare_puts_python_beside_cpp(example):
    table = congest.compare([example("luby"), "luby", "cole_vishkin"], KARATE, repeat=2).set_index("protocol")
    assert table.loc["luby_py", "fingerprint"].tolist() == table.loc["luby", "fingerprint"].tolist()
    assert set(table.loc["cole_vishkin", "status"]) == {"error"}
    assert congest.run("luby", KARATE).record["program"] == "built-in"
    with pytest.raises(congest.Unfit):
        congest.compare(["bfs"], [[1, 2, 3]])


def test_a_sweep_has_the_columns_of_its_csv(example):
    axes = {"epsilon": [1, 0.5], "network": [KARATE, nx.path_graph(9)]}
    table = congest.sweep(protocols=["kvy", example("mwhvc")], sweep=axes, out="out", threads=2)
    stored = pd.read_csv("out/results.csv")
    assert list(table.columns) == list(stored.columns) and table["rounds"].equals(stored["rounds"])
    assert len(table) == 8 and set(table["status"]) == {"ok"} and Path("out/report.html").exists()
    assert set(table["instance.vertices"]) == {9, 34} and set(table["params.epsilon"]) == {1, 0.5}


def test_a_sweep_resumes_until_the_code_changes():
    def define(rounds):
        def wait(node):
            return node.sleep_until(rounds)

        @congest.protocol
        async def mine(node):
            await wait(node)
            node.send_all(PING)

    Path("s.yaml").write_text("network: {generator: ring}\nprotocols: [mine]\nsweep: {seed: [1, 2]}\n")
    define(3)
    first = congest.sweep("s.yaml", out="out")
    define(3)
    assert congest.sweep("s.yaml", out="out").equals(first)
    define(4)
    with pytest.raises(ValueError, match="may have changed"):
        congest.sweep("s.yaml", out="out")
    assert congest.sweep("s.yaml", out="out", stale="keep")["rounds"].tolist() == [3, 3]
    assert congest.sweep("s.yaml", out="out", stale="redo")["rounds"].tolist() == [4, 4]


def test_traces(example):
    run = congest.run(example("luby"), nx.les_miserables_graph(), trace="t")
    trace = congest.replay("t")
    assert trace.record == run.record and trace.verify(example("luby"))
    messages = trace.message_table()
    assert (len(messages), messages["bits"].sum()) == (run.messages, run.bits)
    assert set(trace.message_table(kinds=["JOIN"])["sender"]) <= set(run.solution)
    states = [event["value"] for event in trace.events() if event["event"] == "value"]
    assert states.count("in set") == len(run.solution)

    @congest.protocol(name="luby", facts=["nodes"])
    async def other(node):
        node.send_all(PING)

    with pytest.raises(ValueError, match="does not verify"):
        trace.verify()
    Path("cut").write_bytes(Path("t").read_bytes()[:-40])
    with pytest.raises(ValueError, match="cut"):
        congest.replay("cut")


def test_the_viewer_is_offline():
    page = congest.run("bfs", nx.les_miserables_graph()).show("page.html")
    assert page.html == Path("page.html").read_text() and "Valjean" in page.html
    assert not re.search(r"""(src|href)=["']?http""", page.html)


def test_show_notices_coins_from_elsewhere():
    rounds = iter(range(2, 99))

    @congest.protocol
    async def fickle(node):
        return next(rounds)

    with pytest.warns(congest.CongestWarning, match="node.random"):
        congest.run(fickle, [(1, 2)]).show()


def test_a_run_can_be_pickled():
    run = congest.run("mwhvc", KARATE)
    copy = pickle.loads(pickle.dumps(run))
    assert (copy.record, copy.solution) == (run.record, run.solution) and copy.outputs.equals(run.outputs)


def test_the_command_line_loads_protocols():
    load = ["--load", EXAMPLES / "luby.py"]
    ran = command("run", *load, "--protocol", "luby", "--generator", "gnp", "--json", "--trace", "t")
    assert json.loads(ran.stdout)["program"] != "built-in"
    assert "Verified" in command("replay", "t", "--verify", *load).stdout
    assert "drew larger numbers" in command("list", *load).stdout
    swept = [
        command("sweep", *load, "--protocol", "luby", "--generator", "gnp", "--repeat", 4, "--out", "o") for _ in "12"
    ]
    assert "4 from before" in swept[1].stdout


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        ("import congest\n@congest.protocol\nasync def mine(node):\n    1 / 0\n", 1, 'mine.py", line 4'),
        ("def (", 2, "SyntaxError"),
        ("import absent", 2, 'mine.py", line 1'),
        ("", 2, "no function with @congest.protocol"),
    ],
)
def test_the_command_line_explains_a_bad_file(text, status, words):
    Path("mine.py").write_text(text)
    done = command("run", "--load", "mine.py", "--protocol", "mine", "--generator", "ring")
    assert done.returncode == status and words in done.stderr


def test_nothing_optional_is_imported():
    code = "import congest, sys; congest.run('bfs', [(1, 2)]).outputs_dict; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "congest" in modules and not {"numpy", "pandas", "networkx", "scipy", "xgi"} & set(modules)


@congest.protocol
async def spins(node):
    while True:
        pass


@congest.protocol
async def chatters(node):
    while True:
        await node.next_round()


@pytest.mark.parametrize(
    "work",
    [
        lambda: congest.run("gossip", KARATE, rounds=10**15),
        lambda: congest.run(spins, KARATE),
        lambda: congest.compare([chatters, "bfs"], KARATE),
        lambda: congest.sweep(protocols=[spins], network=KARATE, repeat=3, threads=2, out="out"),
    ],
)
def test_ctrl_c(work):
    # The timer's thread gets its turn only if the run lets go of the interpreter's lock.
    threading.Timer(0.5, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        work()
    assert congest.run("bfs", KARATE).ok
    assert not Path("out").exists() or Path("out/results.jsonl").read_text() == ""


def test_progress(capsys):
    def stop_once_seen():
        while "gossip: round" not in capsys.readouterr().err:
            threading.Event().wait(0.3)
        _thread.interrupt_main()

    threading.Thread(target=stop_once_seen, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        congest.run("gossip", KARATE, rounds=10**15, progress=True)


def test_runs_on_several_threads(example):
    choices = ["luby", example("luby")] * 8
    with ThreadPoolExecutor(4) as pool:
        runs = list(pool.map(lambda choice: congest.run(choice, generator="gnp:vertices=2000"), choices))
    assert len({run.record["fingerprint"] for run in runs}) == 1
