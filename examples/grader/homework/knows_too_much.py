"""It asks for the largest degree, which the task does not give."""

import congest

DRAW = congest.Message("DRAW", value=congest.Uint(24))
JOIN = congest.Message("JOIN")


@congest.protocol(problem="independent_set", facts=["max_degree"])
async def mis(node: congest.Node) -> bool:
    while True:
        drawn = node.random.below(2**16 * node.known.max_degree)
        node.send_all(DRAW, drawn)
        if all(drawn < other for other in (await node.next_round()).values(DRAW)):
            node.send_all(JOIN)
            return True
        if JOIN in await node.next_round():
            return False
