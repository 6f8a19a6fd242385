"""NetworkX's counts of self loops and of nodes without edges."""

from collections.abc import Iterator

from graphulo_client._algebra.vector import Vector
from graphulo_client._networkx.graph import Graph, Node
from graphulo_client.algorithms import _graph


def number_of_selfloops(G: Graph) -> int:
    return int(G.links.diag().reduce_scalar())


def is_empty(G: Graph) -> bool:
    return not G.links.reduce_scalar()


def isolates(G: Graph) -> Iterator[Node]:
    return iter(G.by_node(_isolates(G)))


def number_of_isolates(G: Graph) -> int:
    return _isolates(G).nnz


def _isolates(G: Graph) -> Vector:
    return _graph.without(G.vertices, _graph.vertices(G.edges))
