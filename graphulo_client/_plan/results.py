"""A connection's results: which nodes have been computed, and which of those are still needed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary, WeakSet

from graphulo_client._plan.nodes import Given, Node
from graphulo_client._plan.storage.index import Index
from graphulo_client._plan.storage.stored import Stored

_NODES_PER_STEP = 500
"""How much of the lineage a step may spend on finding dead results, on average."""


class MissingResultError(LookupError):
    pass


@dataclass
class History:
    """How a node has been used, from which the optimiser foresees its next uses."""

    was_streamed: bool = False
    """Whether a step has computed all of it without keeping it."""
    vectors: WeakSet[Node] = field(default_factory=WeakSet)
    """Those that it has been multiplied by."""
    dense_vectors: WeakSet[Node] = field(default_factory=WeakSet)
    """Those of them that are dense."""
    transpose: Node | None = None
    seeks: int = 0
    """For a table: how many steps have read only some of its rows."""
    is_searched_to_the_end: bool = False
    """Whether its caller goes on seeking until it has reached all that it can."""


class Hold:
    """While it lives, what is needed to have its nodes stays in the work table."""

    def __init__(self, held: dict[int, Sequence[Node]], nodes: Sequence[Node]) -> None:
        self._held = held
        self.set(nodes)

    def set(self, nodes: Sequence[Node]) -> None:
        self._held[id(self)] = nodes

    def __del__(self) -> None:
        del self._held[id(self)]


class Results:
    """A result is dead once every path to it from a held node passes through another result.

    Threads share this without a lock, since each reads a dict in one call.
    """

    def __init__(self) -> None:
        self._stored: dict[Node, Stored] = {}
        self._held: dict[int, Sequence[Node]] = {}
        self._histories: WeakKeyDictionary[Node, History] = WeakKeyDictionary()
        self._sweeps_to_skip = 0
        self.indexes: WeakKeyDictionary[Stored, Index] = WeakKeyDictionary()
        """Of results in the work table. One that was made for its pattern lacks the values."""

    def get(self, node: Node) -> Stored | None:
        return node.stored if isinstance(node.operation, Given) else self._stored.get(node)

    def __getitem__(self, node: Node) -> Stored:
        if (stored := self.get(node)) is None:
            raise MissingResultError
        return stored

    def put(self, node: Node, stored: Stored) -> None:
        """The node must be held, or lead to one that is."""
        self._stored[node] = stored

    def hold(self, *nodes: Node) -> Hold:
        return Hold(self._held, nodes)

    def history(self, node: Node) -> History:
        return self._histories.get(node) or self._histories.setdefault(node, History())

    def was_streamed(self, node: Node) -> bool:
        history = self._histories.get(node)
        return history is not None and history.was_streamed

    def free_dead(self) -> None:
        """Their nodes stay in the lineage of what was made from them."""
        if self._sweeps_to_skip > 0:
            self._sweeps_to_skip -= 1
            return
        # In this order, a result that another thread adds meanwhile is not judged.
        judged = list(self._stored)
        needed = self._needed()
        for node in judged:
            if node not in needed:
                self._stored.pop(node, None)
                self._histories.pop(node, None)
        self._sweeps_to_skip = len(needed) // _NODES_PER_STEP

    def _needed(self) -> set[Node]:
        needed: set[Node] = set()
        waiting = [node for nodes in self._held.copy().values() for node in nodes]
        while waiting:
            if (node := waiting.pop()) in needed:
                continue
            needed.add(node)
            if node not in self._stored:
                waiting += node.operation.inputs
            elif (history := self._histories.get(node)) and history.transpose:
                waiting.append(history.transpose)
        return needed
