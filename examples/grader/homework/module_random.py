"""Its coins are not the node's."""

import random

import congest

DRAW = congest.Message("DRAW", value=congest.Uint(24))
JOIN = congest.Message("JOIN")


@congest.protocol(problem="independent_set")
async def mis(node: congest.Node) -> bool:
    while True:
        drawn = random.randrange(2**24)
        node.send_all(DRAW, drawn)
        if all(drawn < other for other in (await node.next_round()).values(DRAW)):
            node.send_all(JOIN)
            return True
        if JOIN in await node.next_round():
            return False
