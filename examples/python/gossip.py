"""python -m congest run --load gossip.py --protocol gossip --generator torus"""

import congest

LEAST = congest.Message("LEAST", id=congest.Id)


@congest.protocol(problem="gossip", network="incidence", facts=["nodes"])
async def gossip(node: congest.Node, rounds: int = 10) -> int:
    """Every link carries the least known id in every round."""
    least = node.id
    for _ in range(rounds if node.degree > 0 else 0):
        node.send_all(LEAST, least)
        inbox = await node.next_round()
        least = min(least, *inbox.values(LEAST))
    return least
