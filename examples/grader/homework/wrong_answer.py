"""One iteration of Luby's algorithm is not enough."""

import congest

DRAW = congest.Message("DRAW", value=congest.Uint(24))


@congest.protocol(problem="independent_set")
async def mis(node: congest.Node) -> bool:
    drawn = node.random.below(2**24)
    node.send_all(DRAW, drawn)
    return all(drawn < other for other in (await node.next_round()).values(DRAW))
