"""pydistsim_gossip.py FILE ROUNDS: gossip in PyDistSim, which has no rounds, so each node counts its mail."""

import json
import sys
import time
from typing import Any

from plain_python import neighbours_in
from pydistsim import BidirectionalNetwork, Simulation
from pydistsim.algorithm.node_algorithm import NodeAlgorithm, StatusValues
from pydistsim.message import Message

ROUNDS = int(sys.argv[2])


class Gossip(NodeAlgorithm):
    class Status(StatusValues):
        AWAKE = "AWAKE"
        DONE = "DONE"

    S_init = (Status.AWAKE,)
    S_term = (Status.DONE,)

    def initializer(self) -> None:
        for node in self.network.nodes():
            node.status = self.Status.AWAKE
            node.push_to_inbox(Message(meta_header=NodeAlgorithm.INI, destination=node))

    @Status.AWAKE
    def spontaneously(self, node: Any, message: Any) -> None:
        self.advance(node)

    @Status.AWAKE
    def receiving(self, node: Any, message: Any) -> None:
        node.memory["heard"].setdefault(message.data[0], []).append(message.data[1])
        self.advance(node)

    def advance(self, node: Any) -> None:
        memory = node.memory
        while memory["round"] == 0 or len(memory["heard"].get(memory["round"], ())) == memory["degree"]:
            memory["least"] = min([memory["least"], *memory["heard"].pop(memory["round"], ())])
            memory["round"] += 1
            if memory["round"] > ROUNDS or memory["degree"] == 0:
                node.status = self.Status.DONE
                return
            self.send(node, data=(memory["round"], memory["least"]), destination=list(node.neighbors()), header="LEAST")


def main() -> None:
    neighbours = neighbours_in(sys.argv[1])
    network = BidirectionalNetwork()
    nodes = [network.add_node(pos=(1, 1)) for _ in neighbours]
    network.add_edges_from((nodes[one], nodes[other]) for one, others in enumerate(neighbours) for other in others)
    simulation = Simulation(network, (Gossip,), check_restrictions=False)
    for position, node in enumerate(nodes):
        node.memory.update(least=position, round=0, heard={}, degree=len(neighbours[position]))
    start = time.perf_counter()
    simulation.run()
    seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "rounds": ROUNDS, "value": sum(node.memory["least"] for node in nodes)}))


if __name__ == "__main__":
    main()
