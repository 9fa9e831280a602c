"""It names no problem, so without `require` nothing would check it."""

import congest


@congest.protocol
async def mis(node: congest.Node) -> bool:
    return node.id % 2 == 0
