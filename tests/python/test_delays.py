"""Delays and the synchroniser, for protocols in Python."""

import networkx as nx
import pytest

import congest

VALUE = congest.Message("VALUE", value=congest.Uint(40))
GRAPH = nx.karate_club_graph()


@congest.protocol(outputs=["total", "end"], share_links=True)
async def mixing(node):
    total = 0
    for _ in range(4):
        node.queue_all(VALUE, node.random.below(2**40))
        deadline = node.round + 9
        while node.round < deadline:
            for port, value in (await node.next_mail(deadline)).items(VALUE):
                total = (3 * total + value + port + node.round) % 2**50
    return total, node.round


@pytest.mark.parametrize("bandwidth", [8, 64])
def test_a_program_gives_its_plain_outputs_under_the_synchroniser(bandwidth, tmp_path):
    plain = congest.run(mixing, GRAPH, bandwidth=bandwidth)
    assert congest.run(mixing, GRAPH, bandwidth=bandwidth, delay=4).outputs_dict != plain.outputs_dict
    hosted = congest.run(
        mixing, GRAPH, bandwidth=bandwidth, delay=4, loss=0.2, synchroniser="alpha", trace=tmp_path / "t"
    )
    assert hosted.outputs_dict == plain.outputs_dict
    counts = [hosted.record[key] for key in ("pulses", "payload_messages", "payload_bits")]
    assert counts == [plain.rounds, plain.messages, plain.bits]
    trace = congest.replay(tmp_path / "t")
    assert trace.verify(mixing)
    table = trace.message_table()
    assert (len(table), set(table["delay"])) == (hosted.messages, {1, 2, 3, 4})


def test_a_parameter_called_delay_stays_the_protocols_own():
    @congest.protocol(outputs=["given"], asynchronous=True)
    async def waiting(node, delay: int = 0):
        return delay

    run = congest.run(waiting, GRAPH, delay=7, scenario={"faults": {"delay": 2}})
    assert (run.outputs_dict["given"][0], run.record["scenario"]["faults"]) == (7, {"delay": 2})


def test_delays_and_the_synchroniser_can_be_swept():
    frame = congest.sweep(protocols=["luby"], network=GRAPH, sweep={"delay": [1, 5], "synchroniser": ["none", "alpha"]})
    assert list(frame["status"]) == ["ok", "ok", "invalid", "ok"]
    assert frame["pulses"].dropna().nunique() == 1
