"""It forgets to wait for the next round."""

import congest


@congest.protocol(problem="independent_set")
async def mis(node: congest.Node) -> bool:
    while len(node.inbox) < node.degree:
        pass
    return True
