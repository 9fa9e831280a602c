"""plain_python.py push|pull FILE ROUNDS: gossip as plain loops, which print what bare_loops does."""

import json
import sys
import time
from pathlib import Path


def neighbours_in(path: str) -> list[list[int]]:
    """Of the incidence network of an hMETIS file."""
    heading, *lines = Path(path).read_text().splitlines()
    hyperedges, vertices = map(int, heading.split()[:2])
    neighbours: list[list[int]] = [[] for _ in range(vertices)]
    for line in lines[:hyperedges]:
        members = [int(word) - 1 for word in line.split()]
        for vertex in members:
            neighbours[vertex].append(len(neighbours))
        neighbours.append(members)
    return neighbours


def push(neighbours: list[list[int]], least: list[int]) -> list[int]:
    inboxes = [[own] for own in least]
    for own, others in zip(least, neighbours, strict=True):
        for other in others:
            inboxes[other].append(own)
    return [min(inbox) for inbox in inboxes]


def pull(neighbours: list[list[int]], least: list[int]) -> list[int]:
    return [min([own, *[least[other] for other in others]]) for own, others in zip(least, neighbours, strict=True)]


def main() -> None:
    play, neighbours, rounds = {"push": push, "pull": pull}[sys.argv[1]], neighbours_in(sys.argv[2]), int(sys.argv[3])
    start = time.perf_counter()
    least = list(range(len(neighbours)))
    for _ in range(rounds):
        least = play(neighbours, least)
    print(json.dumps({"seconds": time.perf_counter() - start, "rounds": rounds, "value": sum(least)}))


if __name__ == "__main__":
    main()
