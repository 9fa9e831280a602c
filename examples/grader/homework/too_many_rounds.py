"""It waits until all nodes have counted to N."""

import congest

DRAW = congest.Message("DRAW", value=congest.Uint(24))
JOIN = congest.Message("JOIN")


@congest.protocol(problem="independent_set", facts=["nodes"])
async def mis(node: congest.Node) -> bool:
    for _ in range(node.known.nodes):
        await node.next_round()
    while True:
        drawn = node.random.below(2**24)
        node.send_all(DRAW, drawn)
        if all(drawn < other for other in (await node.next_round()).values(DRAW)):
            node.send_all(JOIN)
            return True
        if JOIN in await node.next_round():
            return False
