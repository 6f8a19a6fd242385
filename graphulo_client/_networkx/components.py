"""NetworkX's connected components."""

from collections.abc import Callable, Iterator
from typing import Any

import networkx as nx

from graphulo_client import algorithms
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._networkx.graph import Graph, Node

Finder = Callable[[Matrix], Vector]


def connected_components(G: Graph) -> Iterator[set[Node]]:
    return iter(G.groups(algorithms.connected_components(G.links)))


def number_connected_components(G: Graph) -> int:
    return _count(G, algorithms.connected_components)


def is_connected(G: Graph) -> bool:
    return _is_one(G, algorithms.connected_components)


def node_connected_component(G: Graph, n: Any) -> set[Node]:
    return set(G.by_node(algorithms.bfs(G.searched, G.require(n, KeyError))))


weakly_connected_components = connected_components
number_weakly_connected_components = number_connected_components
is_weakly_connected = is_connected


def strongly_connected_components(G: Graph) -> Iterator[set[Node]]:
    return iter(G.groups(algorithms.strongly_connected_components(G.links)))


def number_strongly_connected_components(G: Graph) -> int:
    return _count(G, algorithms.strongly_connected_components)


def is_strongly_connected(G: Graph) -> bool:
    return _is_one(G, algorithms.strongly_connected_components)


def _count(G: Graph, find: Finder) -> int:
    return find(G.links).one_hot().reduce_columnwise("any").nnz


def _is_one(G: Graph, find: Finder) -> bool:
    if not (count := _count(G, find)):
        raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
    return count == 1
