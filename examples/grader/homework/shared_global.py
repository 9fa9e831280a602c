"""The greedy algorithm, with one set for all nodes."""

import congest

HELLO = congest.Message("HELLO", id=congest.Id())
chosen: set[int] = set()


@congest.protocol(problem="independent_set", facts=["nodes"])
async def mis(node: congest.Node) -> bool:
    node.send_all(HELLO, node.id)
    if chosen.isdisjoint((await node.next_round()).values(HELLO)):
        chosen.add(node.id)
    return node.id in chosen
