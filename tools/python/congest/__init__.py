"""A simulator of the CONGEST model of distributed computing.

>>> import congest
>>> run = congest.run("mwhvc", [["a", "b"], ["b", "c", "d"], ["b", "e"]])
>>> run.status, run.solution
('ok', ['b'])
"""

from congest._adversary import Search, stress, worst
from congest._api import compare, generate, protocols, read, run, sweep
from congest._blocks import Reliable, bfs_tree, colour3, elect, given_tree, neighbour_exchange
from congest._checks import Finished
from congest._declarations import EdgeInput, Flag, Id, Input, Int, Known, List, Message, Rational, Real, Uint
from congest._instance import Instance
from congest._invariants import Snapshot
from congest._loading import load
from congest._native import Inbox, InputError, Letter, Links, Mail, Mailbox, Node, ProtocolError, Tree, Unfit
from congest._native import version as __version__
from congest._protocol import Protocol, protocol
from congest._results import Page, Run
from congest._statistics import fit, paired
from congest._stepping import LiveRun, start
from congest._subroutine import Subroutine
from congest._traces import Trace, replay
from congest._watch import CongestWarning

__all__ = [
    "CongestWarning",
    "EdgeInput",
    "Finished",
    "Flag",
    "Id",
    "Inbox",
    "Input",
    "InputError",
    "Instance",
    "Int",
    "Known",
    "Letter",
    "Links",
    "List",
    "LiveRun",
    "Mail",
    "Mailbox",
    "Message",
    "Node",
    "Page",
    "Protocol",
    "ProtocolError",
    "Rational",
    "Real",
    "Reliable",
    "Run",
    "Search",
    "Snapshot",
    "Subroutine",
    "Trace",
    "Tree",
    "Uint",
    "Unfit",
    "__version__",
    "bfs_tree",
    "colour3",
    "compare",
    "elect",
    "fit",
    "generate",
    "given_tree",
    "load",
    "neighbour_exchange",
    "paired",
    "protocol",
    "protocols",
    "read",
    "replay",
    "run",
    "start",
    "stress",
    "sweep",
    "worst",
]
