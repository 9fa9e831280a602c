"""Protocols in Python: fields, queues, blocks, outputs and mistakes."""

import asyncio
import dataclasses
import math
import operator
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import congest
from congest import Flag, Id, Int, List, Message, Rational, Real, Uint

PAIR = [(1, 2)]
BYTE = Message("BYTE", value=Uint(8))
PING = Message("PING")


@pytest.mark.parametrize(
    ("field", "value", "bits"),
    [
        (Uint(3), 7, 3),
        (Uint(64), 2**64 - 1, 64),
        (Uint(100), 2**99 + 1, 100),
        (Uint(up_to=8), np.int64(8), 4),
        (Uint(4), 3.0, 4),
        (Int(4), -8, 4),
        (Int(up_to=8), -8, 5),
        (Flag, True, 1),
        (Id, 1, 1),
        (Real, -0.1, 64),
        (Rational, Fraction(2, 3), 10),
        (List(Int(5), 6), [-1, 2], 13),
        (List(Real, "nodes"), [], 2),
    ],
)
@pytest.mark.filterwarnings("ignore:.*which all nodes share")
def test_a_field_costs_its_bits(field, value, bits):
    kind, heard = Message("KIND", value=field), []

    @congest.protocol(facts=["nodes"])
    async def tell(node):
        node.send(0, kind, value)
        (mail,) = await node.next_round()
        heard.append((mail.read(kind), mail.size, mail.port, mail.is_a(kind)))

    run = congest.run(tell, PAIR, policy="local")
    assert (run.status, run.bits) == ("ok", 2 * bits)
    assert heard == [(value, bits, 0, True)] * 2


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        (Uint(3), 8, "too wide for the 3-bit field 'value' of KIND: it is 8"),
        (Uint(64), 2**64, "too wide"),
        (Uint(8), -1, "negative"),
        (Uint(80), -(2**70), "negative"),
        (Uint(8), 2.5, "no whole number"),
        (Uint(8), math.inf, "no whole number"),
        (Uint(8), "5", "no whole number"),
        (Uint(8), None, "no whole number"),
        (Int(4), 8, "too wide"),
        (Int(64), 2**63, "signed integer of 64 bits"),
        (Flag, 2, "too wide"),
        (Real, "x", "no float"),
        (Rational, 0.5, "no Fraction"),
        (Rational, Fraction(-1, 2), "negative"),
        (List(Flag, 2), [1, 1, 1], "at most 2"),
        (List(Flag, 2), 1, "no list"),
    ],
)
def test_a_value_that_does_not_fit_fails_the_run_even_if_caught(field, value, words):
    kind = Message("KIND", value=field)

    @congest.protocol
    async def tell(node):
        try:
            node.send_all(kind, value)
        except congest.ProtocolError:
            return "caught"

    run = congest.run(tell, PAIR, policy="local")
    assert run.status == "error" and words in run.error


def test_the_budget_holds_and_queues_keep_it():
    long = Message("LONG", first=Uint(30), second=Uint(30))

    @congest.protocol(share_links=True)
    async def talk(node, queues=False):
        if queues:
            return (await congest.neighbour_exchange(node, long, 1, 2**29)).values(long)[0]
        node.send_all(long, 1, 2)

    assert congest.run(talk, PAIR, bandwidth=8).status == "budget_exceeded"
    assert congest.run(talk, PAIR, bandwidth=8, policy="split").rounds == 8
    run = congest.run(talk, PAIR, bandwidth=8, queues=True)
    assert (run.rounds, run.bits, run.record["max_message_bits"]) == (8, 120, 8)
    assert run.outputs_dict["output_2"] == {1: 2**29, 2: 2**29}


def test_only_kinds_that_the_code_mentions_get_tags():
    class Kinds:
        used, unused = Message("USED", value=Uint(4)), Message("UNUSED")

    def helper(node):
        node.send_all(Kinds.used, 1)

    @congest.protocol
    async def one(node):
        helper(node)

    assert congest.run(one, PAIR).bits == 2 * 4
    assert congest.run(congest.protocol(one.function, uses=[PING]), PAIR).bits == 2 * 5


def test_blocks():
    total, item = Message("TOTAL", value=Uint(20)), Message("ITEM", degree=Uint(8), id=Id)

    @congest.protocol(facts=["nodes"])
    async def census(node):
        tree = await congest.elect(node)
        ends = await tree.aggregate(total, node.degree, operator.add)
        node.phase("hubs")
        at_root = await tree.upcast(item, [(node.degree, node.id)], lambda entry: entry[0] > 10)
        hubs = await tree.downcast(item, at_root)
        size = await tree.broadcast(total, await tree.convergecast(total, 1, operator.add))
        return {"ends": ends, "hubs": [hub for _, hub in hubs], "size": size, "depth": tree.depth}

    graph = nx.karate_club_graph()
    run = congest.run(census, graph, trace="t")
    assert run.ok, run.error
    assert set(run.outputs["ends"]) == {156} and set(run.outputs["size"]) == {34}
    assert list(run.outputs["hubs"]) == [[32, 0, 33]] * 34
    assert run.outputs_dict["depth"] == nx.single_source_shortest_path_length(graph, 0)
    phases = run.record["phases"]
    assert [phase["name"] for phase in phases] == ["election", "aggregate", "hubs"]
    assert sum(phase["bits"] for phase in phases) == run.bits
    assert congest.replay("t").verify()


def test_a_numbered_phase_goes_on_after_a_subroutine():
    ping, mis = Message("PING"), congest.Subroutine("luby")

    @congest.protocol
    async def twice(node):
        for number in (1, 2):
            node.phase("step", number)
            await mis(node)
            node.queue_all(ping)
            await node.next_round()
        return 0

    run = congest.run(twice, [(0, 1)], trace="t")
    assert run.ok, run.error
    assert sorted(phase["name"] for phase in run.record["phases"]) == ["luby", "step"]
    names = [event["name"] for event in congest.replay("t").events() if event["event"] == "phase"]
    assert [name for name in names if name != "luby"] == ["step 1", "step 2"]


def test_a_phase_with_a_number_does_not_verify_one_without():
    def stepping(number):
        @congest.protocol
        async def step(node):
            node.phase("step", number)
            await node.next_round()

        return step

    congest.run(stepping(None), [(0, 1)], trace="t")
    assert congest.replay("t").verify(stepping(None))
    with pytest.raises(congest.InputError, match="the phase"):
        congest.replay("t").verify(stepping(1))


def test_forest_colouring():
    @congest.protocol(problem="colouring", needs=["ring_or_forest"], facts=["nodes"])
    async def paint(node):
        return await congest.colour3(node, node.parent, [port for port in range(node.degree) if port != node.parent])

    run = congest.run(paint, nx.cycle_graph(101), ids="sparse")
    assert run.ok and run.result["colours"] == 3


def test_resting_needs_an_output():
    distance = Message("DISTANCE", value=Uint(16))

    @congest.protocol(problem="distances", needs=["source", "edge_weights"])
    async def relax(node, tells=True):
        best, inbox = math.inf, node.inbox
        while True:
            offers = [value + node.edge_weight(port) for port, value in inbox.items(distance)]
            if (offer := min(offers, default=0 if node.is_source else math.inf)) < best:
                best = offer
                node.send_all(distance, best)
            if tells:
                node.output = best
            node.rest()
            inbox = await node.next_mail()

    graph = nx.les_miserables_graph()
    graph.add_node("nobody")
    assert (
        congest.run(relax, graph).outputs_dict["distance"]
        == congest.run("bellman_ford", graph).outputs_dict["distance"]
    )
    assert congest.run(relax, graph, tells=False).status == "stalled"


@pytest.mark.parametrize(
    ("problem", "right", "wrong"),
    [
        ("cover", [True, False], [False, False]),
        ("independent_set", [np.True_, np.False_], [True, True]),
        ("matching", [0, 0], [None, None]),
        ("spanning_forest", [[0], {0}], [[], []]),
        ("colouring", [0, 1], [1, 1]),
        ("leader", [1, 1], [0, 1]),
        ("bfs_tree", [(0, None), (1, 0)], [(0, None), (None, None)]),
    ],
)
@pytest.mark.filterwarnings("ignore:.*which all nodes share")
def test_built_in_problems_check_python(problem, right, wrong):
    for answers, status in ((right, "ok"), (wrong, "invalid")):

        @congest.protocol(problem=problem)
        async def claim(node, answers=answers):
            return answers[node.id]

        assert congest.run(claim, PAIR).status == status


@dataclasses.dataclass
class Place:
    name: str
    offset: int


@pytest.mark.parametrize(
    ("answers", "columns"),
    [
        ([None, None], {}),
        ([1, 2.5], {"output": [1, 2.5]}),
        ([2**64 - 1, 0], {"output": [2**64 - 1, 0]}),
        ([Place("a", -1), Place("b", 2)], {"name": ["a", "b"], "offset": [-1, 2]}),
        ([(True, [1, 2]), (False, [])], {"output_1": [True, False], "output_2": [[1, 2], []]}),
    ],
)
def test_outputs_come_back_as_they_went(answers, columns):
    @congest.protocol
    async def claim(node):
        return answers[node.id]

    run = congest.run(claim, PAIR)
    assert run.result == {"valid": None, "unchecked": True}
    assert {name: list(cells.values()) for name, cells in run.outputs_dict.items()} == columns


@pytest.mark.parametrize("answer", [object(), 2**70, [[1]], {1: 2}])
def test_an_output_that_fits_no_column(answer):
    @congest.protocol
    async def claim(node):
        return answer if node.id == 1 else None

    assert congest.run(claim, PAIR).error.startswith("the output of node 2: ")


def test_own_checks():
    @congest.protocol(outputs={"first": "port"})
    async def point(node):
        return 0

    point.check(lambda run: {"target": str(run.outputs["first"][1, 1]), "round_bound": 5, "debt": -2})
    assert congest.run(point, nx.path_graph([(1, 1), (2, 2)])).result == {
        "valid": True,
        "target": "(2, 2)",
        "round_bound": 5,
        "debt": -2,
    }
    for checker, status in (
        (lambda run: False, "invalid"),
        (lambda run: "no", "invalid"),
        (lambda run: 1 / 0, "error"),
    ):
        point.checker = checker
        assert congest.run(point, PAIR).status == status


def test_an_exception_shows_the_users_traceback(capsys):
    def share(whole, parts):
        return whole / parts

    @congest.protocol
    async def divide(node):
        await node.sleep_until(3)
        share(1, node.degree - 2)

    run = congest.run(divide, nx.path_graph("abc"))
    assert run.status == "error"
    assert run.error.startswith("round 3, node b: ZeroDivisionError: division by zero\nTraceback")
    assert "return whole / parts" in run.error and "in divide" in run.error
    assert run.error in capsys.readouterr().err


async def forgets_await(node):
    while True:
        node.next_round()


async def keeps_mail(node):
    inbox = node.inbox
    await node.next_round()
    len(inbox)


async def sends_twice(node):
    node.send(0, PING)
    node.send(0, PING)


async def oversleeps(node):
    node.send_all(PING)
    await node.sleep_until(9)


async def awaits_twice(node):
    wait = node.next_round()
    await wait
    await wait


async def misreads(node):
    node.send_all(PING)
    (await node.next_round())[0].read(BYTE)


async def uses_asyncio(node):
    await asyncio.sleep(0)


async def elects(node):
    await congest.elect(node)


def doing(deed):
    async def program(node):
        deed(node)

    return program


@pytest.mark.parametrize(
    ("program", "words"),
    [
        (forgets_await, "never awaited"),
        (keeps_mail, "kept past its round"),
        (sends_twice, "share_links=True"),
        (oversleeps, "await node.sleep_until(9)"),
        (awaits_twice, "only once"),
        (misreads, "was read as BYTE"),
        (uses_asyncio, "asyncio"),
        (elects, 'add "nodes" to facts=[...]'),
        (doing(lambda node: node.known.nodes), 'add "nodes" to facts=[...]'),
        (doing(lambda node: node.edge_weight(0)), 'add "edge_weights" to needs=[...]'),
        (doing(lambda node: node.queue(0, PING)), "share_links=True"),
        (doing(lambda node: node.send(1, PING)), "no port 1"),
        (doing(lambda node: node.send(-1, PING)), "no port '-1'"),
        (doing(lambda node: node.send(None, PING)), "no port 'None'"),
        (doing(lambda node: node.send_all(5)), "expected a kind of message"),
        (doing(lambda node: node.send_all(BYTE)), "BYTE has 1 field, but is given 0 values"),
        (doing(lambda node: node.send_all(Message("LATE"))), "LATE was not declared"),
        (doing(lambda node: node.show(x=1)), "add it to shows="),
        (doing(lambda node: setattr(node.known, "note", 1)), "cannot be changed"),
        (doing(lambda node: setattr(node.known.params, "note", 1)), "cannot be changed"),
        (doing(lambda node: exit(3)), "SystemExit"),
    ],
)
def test_mistakes(program, words):
    run = congest.run(congest.protocol(program), PAIR)
    assert run.status == "error" and words in run.error


@pytest.mark.filterwarnings("ignore:.*which all nodes share")
def test_a_node_is_useless_outside_its_turn():
    nodes = []

    @congest.protocol
    async def peek(node):
        nodes.append(node)
        return nodes[0].weight

    assert "round 1, node 2: a node was used outside its own turn" in congest.run(peek, PAIR).error
    with pytest.raises(congest.ProtocolError):
        nodes[0].send_all(PING)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"facts": ["node"]}, "did you mean 'nodes'"),
        ({"problem": "mis"}, "unknown problem"),
        ({"needs": ["sauce"]}, "unknown need"),
        ({"network": "ring"}, "unknown network"),
        ({"outputs": {"x": "metres"}}, "unknown unit"),
    ],
)
def test_bad_declarations(options, words):
    with pytest.raises(ValueError, match=words):
        congest.protocol(**options)(doing(print))
    with pytest.raises(ValueError, match="async def"):
        congest.protocol(print)


def test_parameters_have_the_types_of_the_signature():
    @congest.protocol
    async def tell(
        node, needed: float, count=2, shift=-1, share: Fraction = Fraction(1, 4), word="a", is_on=False, seed=0
    ):
        return repr((needed, count, shift, share, word, is_on, seed))

    run = congest.run(tell, PAIR, needed=1, shift=-4, share=0.1, word="007", is_on=True, params={"seed": 3})
    assert run.outputs_dict["output"][1] == "(1.0, 2, -4, Fraction(1, 10), '007', True, 3)"
    for settings, words in (
        ({}, "needs the parameter"),
        ({"needed": 1, "count": 0.5}, "integer"),
        ({"seed": 3}, "params="),
    ):
        with pytest.raises(ValueError, match=words):
            congest.run(tell, PAIR, **settings)


def test_the_clique():
    @congest.protocol(needs=["clique"], facts=["nodes"])
    async def roll_call(node):
        if node.id != node.nth_id(0):
            return node.send_to(node.nth_id(0), BYTE, node.degree)
        heard = {mail.sender: mail.read(BYTE) for mail in await node.next_round()}
        return len(heard) * 1000 + sum(heard.values())

    run = congest.run(roll_call, nx.cycle_graph(70), model="clique", ids="sparse")
    assert (run.rounds, run.outputs["output"].max()) == (1, 69 * 1000 + 69 * 2)
    with pytest.raises(congest.Unfit, match="clique"):
        congest.run(roll_call, PAIR)


def test_faults_and_measures_go_by_label(example):
    graph = nx.grid_2d_graph(6, 6)
    settings = {"loss": 0.05, "crashes": {(2, 2): 2}, "measures": ["awake"], "cut": [(0, 0)], "model": "broadcast"}
    ours, built_in = (congest.run(one, graph, **settings) for one in (example("luby"), "luby"))
    fields = ("status", "lost", "crashed", "awake_rounds", "cut_bits", "fingerprint")
    assert [ours.record[field] for field in fields] == [built_in.record[field] for field in fields]
    assert ours.record["lost"] > 0 and list(ours.outputs.index[ours.outputs["crashed"]]) == [(2, 2)]


def test_marked_ports_lengths_and_positions_reach_the_trace_and_the_page():
    @congest.protocol(shows={"links": "ports", "far": "length"})
    async def marking(node):
        node.show(links=range(node.degree), far=math.inf)
        await node.next_round()
        node.show(links=None if node.degree > 1 else 0, far=2)

    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: (0, 0), 1: (4, 0), 2: (4, 2)}, "pos")
    run = congest.run(marking, graph, trace="t")
    shown = [event for event in congest.replay("t").events() if event["event"] == "value"]
    assert [event["value"] for event in shown if event["name"] == "links"] == [[1], [0, 2], [1], []]
    assert [event["value"] for event in shown if event["name"] == "far"] == [None] * 3 + [2] * 3
    run.show("run.html")
    assert '"places":[[0.0,0.5],[1.0,0.5],[1.0,0.0]]' in Path("run.html").read_text()


def test_a_client_takes_an_input_from_a_dict_and_a_mistyped_column_is_warned_of():
    load = congest.Input("load", int, default=0)

    @congest.protocol(network="incidence")
    async def echo(node):
        return node.input(load)

    run = congest.run(echo, [["a", "b"], ["b", "c"]], inputs={"load": {"b": 3, "client:2": 7}})
    assert (list(run.outputs["output"]), list(run.edge_outputs["output"])) == ([0, 3, 0], [0, 7])
    with pytest.raises(congest.InputError, match="no node 'client:3'"):
        congest.run(echo, [["a", "b"], ["b", "c"]], inputs={"load": {"client:3": 7}})
    with pytest.warns(congest.CongestWarning, match="default of the input 'load'.*it has 'laod'"):
        congest.run(echo, [["a", "b"]], inputs={"laod": {"a": 1}})


def test_a_shown_id_is_marked_as_one_for_the_viewer():
    @congest.protocol(shows={"boss": "id"})
    async def own_boss(node):
        node.show(boss=node.id)

    run = congest.run(own_boss, [("a", "b")], ids="descending", trace="t")
    assert congest.replay("t").values(1) == {"boss": {"a": 1, "b": 0}}
    assert '"name":"boss","type":"id"' in run.show().html
