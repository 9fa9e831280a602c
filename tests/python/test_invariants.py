"""Invariants, and stepping through a run."""

import gc
import threading

import networkx as nx
import pytest

import congest

COLOUR = congest.Message("COLOUR", value=congest.Uint(8))
PATH = nx.path_graph("abcd")


def recolouring(slip=0):
    """It ends with a proper colouring, but in round `slip` node 1 has the colour of node 2."""

    @congest.protocol(problem="colouring", shows=["colour"])
    async def recolour(node):
        for _ in range(4):
            node.show(colour=2 if (node.round, node.id) == (slip, 1) else node.id)
            node.send_all(COLOUR, node.id)
            await node.next_round()
        return node.id

    return recolour


def proper(state):
    colour = state.values["colour"]
    for u, v in state.instance.hyperedges:
        if colour[u] == colour[v]:
            raise AssertionError((u, v))  # As an assert would, unless pytest rewrites it.


def with_invariant(invariant, slip=3):
    protocol = recolouring(slip)
    protocol.invariant(invariant)
    return protocol


def test_a_slip_in_mid_run_is_found_with_its_round_and_nodes():
    assert congest.run(recolouring(3), PATH).ok
    assert congest.run(with_invariant(proper, 0), PATH, isolate=True).ok
    run = congest.run(with_invariant(proper), PATH, trace="run.trace")
    assert (run.status, run.rounds, run.result["valid"]) == ("invalid", 3, False)
    assert run.error == "round 3: the invariant 'proper' is broken at node b, node c"
    assert congest.replay("run.trace").verify()
    assert '"blamed":[1,2],"firstRound":3' in run.show().html


@pytest.mark.parametrize(
    ("returned", "status", "ending"),
    [
        (None, "ok", None),
        ([], "ok", None),
        (False, "invalid", "is broken"),
        ("too dark", "invalid", "is broken: too dark"),
        ([("a", "b"), ("b", "c")], "invalid", "at node a, node b, node c"),
        ({"d"}, "invalid", "at node d"),
        ({"d": 3}, "invalid", "at node d"),
        (7, "error", "not understood"),
    ],
)
def test_what_an_invariant_returns(returned, status, ending):
    run = congest.run(with_invariant(lambda _: returned), PATH)
    assert run.status == status
    assert ending is None or ending in run.error


def test_an_invariant_sees_the_round_before_and_who_has_stopped():
    seen = []

    def note(state):
        seen.append(
            (state.round, state.before["colour"]["b"], state.values["colour"]["b"], state.crashed, state.halted)
        )

    congest.run(with_invariant(note), PATH, crashes={"d": 4})
    assert seen[2:] == [(3, 1, 2, set(), set()), (4, 2, 1, {"d"}, set()), (5, 1, 1, {"d"}, {"a", "b", "c"})]


def test_a_mistake_in_an_invariant_is_an_error():
    run = congest.run(with_invariant(lambda state: state.values["color"]), PATH)
    assert run.status == "error"
    assert "no value 'color' is shown, but colour" in run.error


def test_it_is_said_where_invariants_are_not_checked():
    with pytest.warns(congest.CongestWarning, match="not checked, since the synchroniser"):
        assert congest.run(with_invariant(proper), PATH, synchroniser="alpha").ok


def test_stress_shrinks_a_broken_invariant():
    search = congest.stress(with_invariant(proper), tries=3000, ids="sequential")
    assert (search.report["kind"], search.instance.hyperedges) == ("invalid", [(2, 3)])
    assert "a broken invariant" in search.report["text"]


@pytest.mark.parametrize("name", ["mwhvc", "boruvka", "luby", "own"])
def test_a_stepped_run_is_the_plain_one(name, example):
    protocol = example("mwhvc") if name == "own" else name
    settings = {"generator": "gnp:n=30", "weights": "uniform", "edge_weights": "uniform", "seed": 4}
    plain = congest.run(protocol, trace="plain.trace", **settings)
    trace = congest.replay("plain.trace")
    live = congest.start(protocol, **settings)
    assert (live.round, live.done, live.messages) == (0, False, [])
    messages = 0
    while not live.done:
        messages += len(live.step().messages)
        if live.round < 12:
            assert (live.values, live.edge_values) == (trace.values(live.round), trace.edge_values(live.round))
    assert messages == plain.messages
    assert live.finish().record["fingerprint"] == plain.record["fingerprint"]
    assert congest.start(protocol, **settings).step(3).finish().outputs_dict == plain.outputs_dict


def test_a_paused_run_shows_its_values_mail_and_picture():
    live = congest.start(recolouring(3), PATH).step(3)
    assert live.values == {"colour": {"a": 0, "b": 2, "c": 2, "d": 3}}
    assert [(one["sender"], one["fields"]) for one in live.messages if one["receiver"] == "a"] == [("b", {"value": 1})]
    assert '"firstRound":3' in live.show().html
    assert "cut short" not in live._repr_html_()
    assert congest.run(recolouring(), PATH).ok  # Another run goes on beside it.
    assert (live.step(100).round, live.done) == (5, True)
    covering = congest.start("mwhvc", [("a", "b", "c")]).step(2)
    assert covering.values["state"]["a"] == "undecided"
    assert list(covering.values["dual"]) == list(covering.edge_values["state"])


def test_a_step_into_the_round_limit_has_no_messages():
    live = congest.start(recolouring(), PATH, max_rounds=2)
    assert [len(live.step().messages) for _ in range(3)] == [6, 6, 0]
    assert live.finish().status == "round_limit"


def test_a_run_that_nobody_holds_is_ended():
    congest.start(recolouring(), PATH).step()
    gc.collect()
    for thread in threading.enumerate():
        if thread.name == "congest":
            thread.join(5)
            assert not thread.is_alive()


@pytest.mark.parametrize("settings", [{"timeout": 1}, {"repeat": 2}, {"trace": "t", "trace_rounds": "2-3"}])
def test_what_cannot_be_stepped_is_refused(settings):
    with pytest.raises(congest.InputError, match=r"step|takes one"):
        congest.start("luby", PATH, **settings)


def test_a_trace_gives_no_values_that_it_lacks():
    congest.run(recolouring(3), PATH, trace="part.trace", trace_rounds="3-4")
    trace = congest.replay("part.trace")
    assert trace.values(3)["colour"] == {"a": 0, "b": 2, "c": 2, "d": 3}
    for number in (2, 5):
        with pytest.raises(congest.InputError, match="does not keep"):
            trace.values(number)


def test_nodes_and_mail_print_their_contents(capsys):
    @congest.protocol
    async def chatty(node):
        node.send_all(COLOUR, 7)
        inbox = await node.next_round()
        if node.id == 0:
            print(node, inbox, inbox[0], sep="\n")
            await node.next_round()
            print(inbox)

    congest.run(chatty, [(1, 2)])
    assert capsys.readouterr().out.splitlines() == [
        "<congest.Node in round 2: id 0, weight 1, degree 1, 1 message in its inbox>",
        "<congest.Inbox of round 2: COLOUR(7) on port 0>",
        "<congest.Mail of round 2: COLOUR(7) on port 0>",
        "<congest.Inbox of round 2: past>",
    ]


def test_an_invariant_can_name_a_client_and_finds_its_values_where_there_is_none():
    @congest.protocol(network="incidence", shows=[], client_shows=["size"])
    async def sizes(node):
        if node.is_client:
            node.show(size=node.degree)
        return 0

    @sizes.invariant
    def pairs(state):
        return [f"client:{index + 1}" for index, size in state.edge_values["size"].items() if size > 2]

    assert congest.run(sizes, [[0, 1], [0, 1, 2]]).error == "round 1: the invariant 'pairs' is broken at client 2"
    assert congest.run(sizes, nx.empty_graph(2)).ok
    assert congest.start("bfs", PATH).step().edge_values == {}
