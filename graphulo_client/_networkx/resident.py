"""A graph that is already in the database, as the adapters see it."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._networkx.graph import Graph, Node
from graphulo_client._networkx.wrapped import DatabaseGraph
from graphulo_client._networkx.wrapped.reader import label_of
from graphulo_client.algorithms import _graph


class ResidentGraph(Graph):
    def __init__(self, origin: DatabaseGraph) -> None:
        self._origin = origin
        self._matrix = origin.matrix
        self._reader = origin._reader

    def is_directed(self) -> bool:
        return self._origin.is_directed()

    def __contains__(self, node: object) -> bool:
        return node in self._origin

    def __len__(self) -> int:
        return len(self._origin)

    def __iter__(self) -> Iterator[Node]:
        return iter(self._origin)

    def label(self, node: object) -> str | None:
        return label_of(node)

    def node(self, label: str) -> Node:
        return label

    def weights(self, weight: Any) -> Matrix:
        values = self._reader.pattern if weight is None else self._matrix.compute()
        if self._reader.given_nodes is None:
            return values
        alone = _graph.without(self.vertices, _graph.vertices(self._reader.pattern))
        return (values + alone.diag() * 0).compute() if alone.nnz else values

    def lengths(self, weight: Any) -> Matrix:
        return self.weights(weight)

    def node_subgraph(self, vertices: Vector) -> DatabaseGraph:
        return self._origin._derived(self._matrix[vertices, vertices], vertices)

    def edge_subgraph(self, edges: Matrix) -> DatabaseGraph:
        return self._origin._derived(self._matrix.apply("identity", mask=edges))

    def spanning_subgraph(self, edges: Matrix, weight: Any) -> DatabaseGraph:
        kept = edges if weight else self._matrix.apply("identity", mask=edges)
        return self._origin._derived(kept, self.vertices)

    @property
    def searched(self) -> Matrix:
        return self._matrix if self._reader.given_nodes is None else self.links

    @cached_property
    def vertices(self) -> Vector:
        return self._reader.vertices
