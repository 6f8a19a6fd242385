"""A Matrix that NetworkX's functions take for a graph."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import networkx as nx

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._networkx.graph import Graph, Node
from graphulo_client.algorithms import _graph
from graphulo_client.errors import InvalidArgumentError, LabelNotFoundError


class DatabaseGraph:
    """What `Matrix.as_networkx` returns. Its nodes are labels, and its values are `weight`."""

    __networkx_backend__ = "graphulo"

    def __init__(self, matrix: Matrix, directed: bool | None, nodes: Vector | None = None) -> None:
        """A subgraph is given its nodes, since some of them may have no edge."""
        self._matrix = matrix
        self._pattern = matrix.pattern()
        self._directed = directed
        self._nodes = nodes

    @property
    def matrix(self) -> Matrix:
        """The adjacency matrix, still in the database."""
        return self._matrix

    def is_directed(self) -> bool:
        if self._directed is None:
            A = self._matrix
            self._directed = _graph.is_directed(A.pattern() if A.dtype == "text" else A, None)
        return self._directed

    def is_multigraph(self) -> bool:
        return False

    def number_of_nodes(self) -> int:
        return self._vertices.nnz

    def number_of_edges(self) -> int:
        edges = self._pattern
        return int((edges if self.is_directed() else edges.select("triu")).reduce_scalar())

    def __len__(self) -> int:
        return self.number_of_nodes()

    def __iter__(self) -> Iterator[str]:
        return iter(self._vertices.to_dict())

    def __contains__(self, node: Any) -> bool:
        if (label := _label(node)) is None:
            return False
        if self._nodes is not None:
            return label in self._nodes
        try:
            _graph.start_vertices(self._matrix, [label])
        except LabelNotFoundError:
            return False
        return True

    @property
    def nodes(self) -> Any:
        """NetworkX's view of the nodes, which it fetches."""
        graph = nx.Graph()
        graph.add_nodes_from(self)
        return graph.nodes

    @property
    def edges(self) -> Any:
        """NetworkX's view of the edges, which it fetches."""
        return self.to_networkx().edges

    def to_networkx(self) -> nx.Graph:
        """Fetch it all, as an ordinary graph."""
        graph = self._matrix.to_networkx(directed=self.is_directed())
        graph.add_nodes_from(() if self._nodes is None else self)
        return graph

    @cached_property
    def _vertices(self) -> Vector:
        if self._nodes is not None:
            return self._nodes.pattern().compute()
        return _graph.vertices(self._pattern.compute())

    def _with_lone_nodes(self, values: Matrix) -> Matrix:
        """Each gets a loop of weight 0."""
        if self._nodes is None:
            return values
        alone = _graph.without(self._vertices, _graph.vertices(self._pattern))
        return (values + alone.diag() * 0).compute() if alone.nnz else values

    def __repr__(self) -> str:
        table = self._matrix.table
        return f"<graphulo graph of {'a matrix' if table is None else f'table {table!r}'}>"


class WrappedGraph(Graph):
    """A DatabaseGraph as the adapters see it."""

    def __init__(self, origin: DatabaseGraph) -> None:
        self._origin = origin
        self._matrix = origin.matrix

    def is_directed(self) -> bool:
        return self._origin.is_directed()

    def __contains__(self, node: object) -> bool:
        return node in self._origin

    def __len__(self) -> int:
        return len(self._origin)

    def __iter__(self) -> Iterator[Node]:
        return iter(self._origin)

    def label(self, node: object) -> str | None:
        return _label(node)

    def node(self, label: str) -> Node:
        return label

    def weights(self, weight: Any) -> Matrix:
        values = self._origin._pattern if weight is None else self._matrix.compute()
        return self._origin._with_lone_nodes(values)

    def lengths(self, weight: Any) -> Matrix:
        return self.weights(weight)

    def node_subgraph(self, vertices: Vector) -> DatabaseGraph:
        return DatabaseGraph(self._matrix[vertices, vertices], self.is_directed(), vertices)

    def edge_subgraph(self, edges: Matrix) -> DatabaseGraph:
        return DatabaseGraph(self._matrix.apply("identity", mask=edges), self.is_directed())

    def spanning_subgraph(self, edges: Matrix, weight: Any) -> DatabaseGraph:
        kept = edges if weight else self._matrix.apply("identity", mask=edges)
        return DatabaseGraph(kept, self.is_directed(), self.vertices)

    @property
    def searched(self) -> Matrix:
        return self._matrix if self._origin._nodes is None else self.links

    @cached_property
    def vertices(self) -> Vector:
        return self._origin._vertices


def _label(node: Any) -> str | None:
    try:
        return _graph.name_of(node)
    except InvalidArgumentError:
        return None
