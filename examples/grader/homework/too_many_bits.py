"""Its draws are longer than the budget."""

import congest

DRAW = congest.Message("DRAW", value=congest.Uint(48))
JOIN = congest.Message("JOIN")


@congest.protocol(problem="independent_set")
async def mis(node: congest.Node) -> bool:
    while True:
        drawn = node.random.below(2**48)
        node.send_all(DRAW, drawn)
        if all(drawn < other for other in (await node.next_round()).values(DRAW)):
            node.send_all(JOIN)
            return True
        if JOIN in await node.next_round():
            return False
