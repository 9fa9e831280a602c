"""Gossip that takes its messages one by one, which is the slowest way to write it."""

import congest

LEAST = congest.Message("LEAST", id=congest.Id)


@congest.protocol(problem="gossip", network="incidence", facts=["nodes"])
async def gossip(node: congest.Node, rounds: int = 10) -> int:
    least = node.id
    while node.round <= rounds and node.degree > 0:
        node.send_all(LEAST, least)
        for mail in await node.next_round():
            if (heard := mail.read(LEAST)) < least:
                least = heard
    return least
