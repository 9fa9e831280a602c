"""Phases that programs await. All nodes of a component must begin one in the same round."""

from collections.abc import Awaitable, Iterable

from congest._declarations import Declaration, Message
from congest._native import Inbox, Node, Tree


class BfsTree(Declaration):
    """`await bfs_tree(node, is_root)` gives a breadth-first `Tree` from the root. It needs the fact `nodes`.

    >>> import congest
    >>> @congest.protocol(problem="bfs_tree", needs=["source"], facts=["nodes"])
    ... async def search(node):
    ...     tree = await congest.bfs_tree(node, node.is_source)
    ...     return tree.depth, tree.parent
    >>> congest.run(search, [("a", "b"), ("b", "c")], source="c").outputs_dict["parent"]
    {'a': 'b', 'b': 'c', 'c': None}
    """

    def __call__(self, node: Node, is_root: bool) -> Awaitable[Tree]:
        return node._bfs_tree(bool(is_root))


class Election(Declaration):
    """`await elect(node)` gives a breadth-first `Tree` from the least id. It needs the fact `nodes`.

    >>> import congest, operator
    >>> COUNT = congest.Message("COUNT", nodes=congest.Uint(up_to="nodes"))
    >>> @congest.protocol(facts=["nodes"])
    ... async def size(node):
    ...     tree = await congest.elect(node)
    ...     return await tree.aggregate(COUNT, 1, operator.add)
    >>> congest.run(size, [(1, 2), (2, 3), (8, 9)]).outputs_dict["output"]
    {1: 3, 2: 3, 3: 3, 8: 2, 9: 2}
    """

    def __call__(self, node: Node) -> Awaitable[Tree]:
        return node._elect()


class ForestColouring(Declaration):
    """`await colour3(node, parent, children)` gives 0, 1 or 2 in a rooted forest or ring. It needs the fact `nodes`."""

    def __call__(self, node: Node, parent: int | None, children: Iterable[int]) -> Awaitable[int]:
        return node._colour3(parent, list(children))


bfs_tree = BfsTree("bfs_tree")
elect = Election("elect")
colour3 = ForestColouring("colour3")


def neighbour_exchange(node: Node, kind: Message, *values: object) -> Awaitable[Inbox]:
    """Queues a message on every live port, and gives the neighbours' once all have arrived. It needs `share_links`."""
    node.queue_all(kind, *values)
    return node.sleep_until(node.round + node.rounds_for(kind))
