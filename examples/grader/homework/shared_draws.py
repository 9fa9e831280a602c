"""Luby's algorithm, but the draws are written to a global in one round, and read in the next."""

import congest

HELLO = congest.Message("HELLO", id=congest.Id())
JOIN = congest.Message("JOIN")
draws: dict[int, int] = {}


@congest.protocol(problem="independent_set", facts=["nodes"])
async def mis(node: congest.Node) -> bool:
    while True:
        draws[node.id] = node.random.below(2**60)
        node.send_all(HELLO, node.id)
        rivals = (await node.next_round()).values(HELLO)
        if all(draws[node.id] < draws.get(rival, 0) for rival in rivals):
            node.send_all(JOIN)
            return True
        if JOIN in await node.next_round():
            return False
