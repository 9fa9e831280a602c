"""python -m congest run --load mwhvc.py --protocol mwhvc --generator random_hypergraph"""

import math
from fractions import Fraction

import congest
from congest import Message, Node, Uint

WEIGHT = Message("WEIGHT", tag="", weight=Uint(up_to="max_weight"), degree=Uint(up_to="max_degree"))
CHEAPEST = Message("CHEAPEST", tag="", weight=Uint(up_to="max_weight"), degree=Uint(up_to="max_degree"))
# The round tells which kinds can come, so one bit is enough.
JOIN, COVERED = Message("JOIN", tag="1"), Message("COVERED", tag="1")
RAISE, STUCK = Message("RAISE", tag="1"), Message("STUCK", tag="0")
MULTIPLIED, KEPT = Message("MULTIPLIED", tag="1"), Message("KEPT", tag="0")


async def server(node: Node, alpha: Fraction, beta: Fraction) -> bool:
    if node.degree == 0:
        return False
    node.send_all(WEIGHT, node.weight, node.degree)
    deals = {port: beta * weight / degree for port, (weight, degree) in (await node.next_mail()).items(CHEAPEST)}
    load = sum(deals.values())
    while load < (1 - beta) * node.weight:
        for port in (await node.sleep_until(node.round + 2)).ports(COVERED):
            node.drop(port)
            del deals[port]
        if not deals:
            return False
        node.send_all(RAISE if alpha * sum(deals.values()) <= beta * node.weight else STUCK)
        for port in (await node.next_mail()).ports(MULTIPLIED):
            deals[port] *= alpha
        load += sum(deals.values())
    node.send_all(JOIN)
    return True


async def client(node: Node, alpha: Fraction, beta: Fraction) -> Fraction:
    weight, degree = min((await node.next_mail()).values(WEIGHT), key=lambda offer: Fraction(*offer))
    node.send_all(CHEAPEST, weight, degree)
    dual = deal = beta * Fraction(weight, degree)
    while JOIN not in await node.sleep_until(node.round + 2):
        is_raised = STUCK not in await node.next_mail()
        deal *= alpha if is_raised else 1
        dual += deal
        node.send_all(MULTIPLIED if is_raised else KEPT)
    node.send_all(COVERED)
    return dual


@congest.protocol(problem="cover", network="incidence", facts=["rank", "max_degree", "max_weight"])
async def mwhvc(node: Node, epsilon: Fraction = Fraction(1, 2)) -> bool | Fraction:
    """An (f+ε)-approximate cover, in a number of rounds that is free of n and the weights."""
    log_degree = math.log2(max(node.known.max_degree, 3))
    alpha = Fraction(round(1024 * log_degree / math.log2(log_degree)), 1024)
    beta = epsilon / (node.known.rank + epsilon)
    return await (client if node.is_client else server)(node, alpha, beta)


@mwhvc.check
def within_guarantee(run: congest.Finished) -> dict[str, float]:
    guarantee = float(run.known.rank + run.known.params.epsilon)
    assert run.result["ratio"] <= guarantee * (1 + 1e-9), "the ratio is above f + ε"
    return {"guarantee": guarantee}
