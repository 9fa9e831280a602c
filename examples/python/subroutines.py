"""Four algorithms that call built-in ones."""

import operator

import congest

ON_EDGES = congest.Subroutine("luby", on="line_graph")


@congest.protocol(problem="matching")
async def line_matching(node: congest.Node) -> int | None:
    """A maximal matching is a maximal independent set of the line graph."""
    found = await ON_EDGES(node)
    return next((port for port, edge in found.items() if edge["in_set"]), None)


MIS = congest.Subroutine("luby")


@congest.protocol(problem="colouring", facts=["max_degree"])
async def by_mis(node: congest.Node) -> int | None:
    """Each colour is a maximal independent set of the nodes that have none yet."""
    own = None
    for colour in range(node.known.max_degree + 1):
        found = await MIS(node, ports=range(node.degree) if own is None else [])
        if own is None and found["in_set"]:
            own = colour
    return own


COVER = congest.Subroutine("mwhvc", on="incidence", epsilon=0.25)


@congest.protocol(problem="cover")
async def graph_cover(node: congest.Node) -> bool:
    """Each node is its own server, and each edge's client is kept by one of its ends."""
    return bool((await COVER(node))["in_cover"])


MPX = congest.Subroutine("mpx")
SUM = congest.Message("SUM", weight=congest.Uint(up_to=lambda known: known.nodes * known.max_weight))


@congest.protocol(facts=["nodes", "max_weight"], outputs={"centre": "id", "total": "amount"})
async def clusters(node: congest.Node) -> tuple[int, int]:
    """Each node learns the total weight of its cluster."""
    found = await MPX(node)
    tree = await congest.given_tree(node, found["parent"])
    return found["centre"], await tree.aggregate(SUM, node.weight, operator.add)
