"""Phases that programs await. All nodes of a component must begin one in the same round."""

from collections.abc import Awaitable, Iterable

from congest._declarations import Declaration, Known, Message
from congest._native import Inbox, Links, Node, Tree


def listed(ports: Iterable[int] | None) -> list[int] | None:
    return None if ports is None else list(ports)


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

    def __call__(self, node: Node, is_root: bool, ports: Iterable[int] | None = None) -> Awaitable[Tree]:
        """With `ports`, which all nodes must then give, it keeps to the links that both ends name."""
        return node._bfs_tree(bool(is_root), listed(ports))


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

    def __call__(self, node: Node, ports: Iterable[int] | None = None) -> Awaitable[Tree]:
        """With `ports`, which all nodes must then give, it keeps to the links that both ends name."""
        return node._elect(listed(ports))


class GivenTree(Declaration):
    """`await given_tree(node, parent, children)` gives the `Tree` of a forest of your own. It needs the fact `nodes`.

    The parent is None at a root. Without `children` it finds them, by a message on every link.
    """

    def __call__(self, node: Node, parent: int | None, children: Iterable[int] | None = None) -> Awaitable[Tree]:
        return node._given_tree(parent, listed(children))


class ForestColouring(Declaration):
    """`await colour3(node, parent, children)` gives 0, 1 or 2 in a rooted forest or ring. It needs the fact `nodes`."""

    def __call__(self, node: Node, parent: int | None, children: Iterable[int]) -> Awaitable[int]:
        return node._colour3(parent, list(children))


class Reliable(Message):
    """A kind of message that arrives once and in order although messages are lost, by acknowledgements and repeats.

    >>> import congest
    >>> DIGIT = congest.Reliable("DIGIT", value=congest.Uint(4))
    >>> @congest.protocol
    ... async def spell(node):
    ...     links = DIGIT.links(node)
    ...     for digit in (3, 1, 4):
    ...         links.send(0, digit)
    ...     node.output = []
    ...     while True:
    ...         node.output += [digit for _, digit in await links.receive()]
    >>> run = congest.run(spell, [("a", "b")], loss=0.5)
    >>> run.record["lost"] > 0, run.outputs_dict["output"]["b"]
    (True, [3, 1, 4])
    """

    def details(self, known: Known) -> tuple[str, object]:
        return "reliable", super().details(known)[1]

    def links(self, node: Node, attempts: int | None = None) -> Links:
        """Returns the node's `Links`. It must get no other mail. A port is given up after so many `attempts`."""
        return node._links(self, attempts)


bfs_tree = BfsTree("bfs_tree")
elect = Election("elect")
given_tree = GivenTree("given_tree")
colour3 = ForestColouring("colour3")


def neighbour_exchange(node: Node, kind: Message, *values: object) -> Awaitable[Inbox]:
    """Queues a message on every live port, and gives the neighbours' once all have arrived. It needs `share_links`."""
    node.queue_all(kind, *values)
    return node.sleep_until(node.round + node.rounds_for(kind))
