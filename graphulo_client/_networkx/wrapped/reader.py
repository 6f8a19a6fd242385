"""The requests behind a wrapped graph. Each asks the servers for no more than its answer."""

import copy
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import groupby
from operator import itemgetter
from typing import Any

from graphulo_client._algebra import convert, graph_kernels
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._networkx.wrapped.cache import Order, ReadAhead
from graphulo_client.algorithms import _graph
from graphulo_client.errors import InvalidArgumentError

Row = dict[str, Any]
"""The weight of the edge to each neighbour."""


def label_of(node: Any) -> str | None:
    """None for what cannot be a label, and so is no node."""
    try:
        return _graph.name_of(node)
    except InvalidArgumentError:
        return None


class Side:
    """The edges out of each node, or those into it."""

    def __init__(self, matrix: Matrix, orders: dict[str, Order], *, is_inward: bool) -> None:
        self._matrix = matrix
        self._is_inward = is_inward
        self.rows = ReadAhead(self._fetch_rows, orders, len)
        self._streamed: dict[str, Row] = {}
        self._sums = {
            weighted: ReadAhead(partial(self._fetch_sums, weighted=weighted), orders)
            for weighted in (False, True)
        }

    def _part(self, labels: Sequence[str] | None, *, weighted: bool) -> Matrix:
        A = self._matrix
        if labels is not None:
            A = A[:, labels] if self._is_inward else A[labels, :]
        return A if weighted else A.pattern()

    def _fetch_rows(self, labels: Sequence[str]) -> dict[str, Row]:
        rows: dict[str, Row] = {label: {} for label in labels}
        for (u, v), weight in self._part(labels, weighted=True).to_dict().items():
            node, neighbour = (v, u) if self._is_inward else (u, v)
            rows[node][neighbour] = weight
        return rows

    def sums(self, labels: Sequence[str] | None, *, weighted: bool) -> Vector:
        part = self._part(labels, weighted=weighted)
        return part.reduce_columnwise() if self._is_inward else part.reduce_rowwise()

    def _fetch_sums(self, labels: Sequence[str], *, weighted: bool) -> dict[str, Any]:
        return dict.fromkeys(labels, 0) | self.sums(labels, weighted=weighted).to_dict()

    def _at_hand(self, label: str) -> Row | None:
        """A loop over all edges often looks each one up again, so its current row counts too."""
        return self._streamed.get(label) or self.rows.peek(label)

    def sum(self, label: str, *, weighted: bool = False) -> Any:
        if not weighted and (row := self._at_hand(label)) is not None:
            return len(row)
        return self._sums[weighted][label]

    def weight(self, label: str, neighbour: str) -> Any:
        """None if there is no such edge."""
        if (row := self._at_hand(label)) is not None:
            return row.get(neighbour)
        u, v = (neighbour, label) if self._is_inward else (label, neighbour)
        return self._matrix[u, v].reduce_scalar("any")

    def stream(self, labels: Iterable[str]) -> Iterator[tuple[str, Row]]:
        """Given every node in order, each one's row. The client holds one block at a time."""
        batches = (self._matrix.T if self._is_inward else self._matrix)._batches()
        entries = (each for part in batches for each in zip(*convert.to_lists([part]), strict=True))
        rows = groupby(entries, itemgetter(0))
        upcoming = next(rows, None)
        for label in labels:
            if upcoming is None or upcoming[0] != label:
                yield label, {}
            else:
                row = {neighbour: weight for _, neighbour, weight in upcoming[1]}
                self._streamed = {label: row}
                yield label, row
                upcoming = next(rows, None)


class Reader:
    def __init__(self, matrix: Matrix, given_nodes: Vector | None) -> None:
        self.matrix = matrix
        self.pattern = matrix.pattern()
        self.given_nodes = given_nodes
        self._orders: dict[str, Order] = {}
        self.outward = Side(matrix, self._orders, is_inward=False)
        self.inward = Side(matrix, self._orders, is_inward=True)
        self._presence = ReadAhead(self._fetch_presence, self._orders)
        self._loops = ReadAhead(self._fetch_loops, self._orders)

    def reversed(self) -> "Reader":
        """With the sides swapped, so that a question about one node transposes nothing."""
        other = copy.copy(self)
        other.matrix, other.pattern = self.matrix.T, self.matrix.T.pattern()
        other.outward, other.inward = self.inward, self.outward
        return other

    @cached_property
    def vertices(self) -> Vector:
        if self.given_nodes is not None:
            return self.given_nodes.pattern().compute()
        return _graph.vertices(self.pattern.compute())

    def labels(self) -> Sequence[str]:
        """Of all nodes, in order."""
        if "all" not in self._orders:
            self._orders["all"] = Order(list(self.vertices.to_dict()))
        return self._orders["all"].labels

    def expect(self, labels: Sequence[str]) -> None:
        """These are likely to be asked for next, in order."""
        self._orders["listed"] = Order(labels)

    def expect_neighbours(self, label: str, neighbours: Sequence[str]) -> None:
        """In a loop over neighbours of neighbours, the outer loop's order is kept as well."""
        outer, last = self._orders.get("outer"), self._orders.get("listed")
        if last and label in last.places and not (outer and label in outer.places):
            self._orders["outer"] = last
        self.expect(neighbours)

    def has(self, label: str) -> bool:
        if everyone := self._orders.get("all"):
            return label in everyone.places
        return bool(self.outward.rows.peek(label)) or self._presence[label]

    def present(self, labels: Sequence[str]) -> set[str]:
        """Those that are nodes. Only one with no edge out costs a pass over a table."""
        if everyone := self._orders.get("all"):
            return everyone.places.keys() & labels
        if not labels:
            return set()
        if self.given_nodes is not None or graph_kernels.is_indexed(self.matrix):
            return set(self.vertices[labels].to_dict())
        found = set(self.outward.sums(labels, weighted=False).to_dict())
        if others := [label for label in labels if label not in found]:
            found.update(self.inward.sums(others, weighted=False).to_dict())
        return found

    def _fetch_presence(self, labels: Sequence[str]) -> dict[str, bool]:
        return dict.fromkeys(labels, False) | dict.fromkeys(self.present(labels), True)

    def loop(self, label: str, *, weighted: bool) -> Any:
        """What the node's self loop adds to a sum."""
        weights = self._loops[label]
        return sum(weights) if weighted else len(weights)

    def _fetch_loops(self, labels: Sequence[str]) -> dict[str, list[Any]]:
        found = self.matrix[labels, :].diag().to_dict()
        return {label: [found[label]] if label in found else [] for label in labels}
