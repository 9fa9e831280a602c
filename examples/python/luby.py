"""python -m congest run --load luby.py --protocol luby --generator gnp"""

import congest


def draw_bits(known: congest.Known) -> int:
    """With N³ values a tie is rare, and it costs only an iteration."""
    return min(63, 3 * known.nodes.bit_length())


DRAW = congest.Message("DRAW", tag="0", value=congest.Uint(draw_bits))
# These two come in different rounds, so one bit serves both.
JOIN = congest.Message("JOIN", tag="1")
OUT = congest.Message("OUT", tag="1")


@congest.protocol(problem="independent_set", facts=["nodes"], shows={"state": ["undecided", "in set", "out"]})
async def luby(node: congest.Node) -> bool:
    """A maximal independent set: a node joins if all its undecided neighbours drew larger numbers."""
    while node.degree > 0:
        drawn = node.random.below(2 ** draw_bits(node.known))
        node.send_all(DRAW, drawn)
        inbox = await node.next_round()
        for port in inbox.ports(OUT):
            node.drop(port)
        if all(drawn < other for other in inbox.values(DRAW)):
            break

        winners = (await node.next_round()).ports(JOIN)
        for port in winners:
            node.drop(port)
        if winners:
            node.send_all(OUT)
            node.show(state="out")
            return False
    node.send_all(JOIN)
    node.show(state="in set")
    return True
