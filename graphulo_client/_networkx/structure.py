"""NetworkX's triangles, cores, trusses, cliques, subgraphs and isomorphism."""

import math
from collections.abc import Iterator
from typing import Any

import networkx as nx

from graphulo_client import algorithms
from graphulo_client._algebra.vector import Vector
from graphulo_client._networkx.graph import Graph, Node
from graphulo_client.algorithms import _ego, _graph


def triangles(G: Graph, nodes: Any) -> Any:
    return _for_nodes(G, algorithms.triangles(G.links), nodes)


def clustering(G: Graph, nodes: Any) -> Any:
    return _for_nodes(G, algorithms.clustering(G.links), nodes)


def _for_nodes(G: Graph, values: Vector, nodes: Any) -> Any:
    if nodes is None:
        return G.by_node(values)
    if nodes in G:
        return values[G.label(nodes)]
    return G.by_node(values[_bunch(G, nodes)])


def _bunch(G: Graph, nodes: Any) -> Vector:
    try:
        return G.among(nodes)
    except TypeError as error:
        raise nx.NetworkXError(f"Node {nodes} is not in the graph.") from error


def average_clustering(G: Graph, nodes: Any, count_zeros: bool) -> float:
    values = algorithms.clustering(G.links)
    values = values if nodes is None else values[_bunch(G, nodes)]
    values = (values if count_zeros else values.select(">", 0)).compute()
    return float(values.reduce_scalar() / values.nnz)


def transitivity(G: Graph) -> float:
    if not (closed := 6 * algorithms.triangle_count(G.links.compute())):
        return 0
    degrees = G.links.select("offdiag").reduce_rowwise()
    return float(closed / degrees.apply(lambda d: d * (d - 1)).reduce_scalar())


def core_number(G: Graph) -> dict[Node, int]:
    _refuse_self_loops(G)
    return G.by_node(algorithms.core_number(G.links))


def k_core(G: Graph, k: int | None) -> Any:
    _refuse_self_loops(G)
    if k is not None and k > 0:
        return G.node_subgraph(algorithms.k_core(G.links, k).reduce_rowwise("any"))
    cores = algorithms.core_number(G.links)
    return G.node_subgraph(
        cores.select(">=", (cores.reduce_scalar("max") or 0) if k is None else k)
    )


def k_truss(G: Graph, k: int) -> Any:
    _refuse_self_loops(G)
    return G.edge_subgraph(algorithms.k_truss(G.links, max(k, 0)))


def _refuse_self_loops(G: Graph) -> None:
    G.links.compute()
    if G.has_self_loops():
        raise nx.NetworkXNotImplemented(
            "Input graph has self loops which is not permitted. Remove them, from a Matrix with "
            ".select('offdiag')."
        )


def ego_graph(
    G: Graph, n: Any, radius: float | None, center: bool, undirected: bool, distance: Any
) -> Any:
    A = G.searched if distance is None else G.lengths(distance)
    centre = G.require(n)
    near = _ego.within(
        A,
        centre,
        math.inf if radius is None else radius,
        undirected=undirected and G.is_directed(),
        distance=None if distance is None else "weight",
    )
    return G.node_subgraph(near if center else _graph.without(near, _graph.as_vector(A, centre)))


def minimum_spanning_tree(G: Graph, weight: Any, algorithm: str) -> Any:
    if G.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for directed type")
    if algorithm not in nx.tree.mst.ALGORITHMS:
        raise ValueError(f"{algorithm} is not a valid choice for an algorithm.")
    return G.spanning_subgraph(algorithms.minimum_spanning_tree(G.lengths(weight)), weight)


def find_cliques(G: Graph) -> Iterator[list[Node]]:
    alone = _graph.without(G.vertices, G.links.select("offdiag").reduce_rowwise())
    yield from ([node] for node in G.by_node(alone))
    yield from (list(map(G.node, clique)) for clique in algorithms.find_cliques(G.links))


def is_isomorphic(G1: Graph, G2: Graph) -> bool:
    if G1.is_directed() != G2.is_directed():
        raise nx.NetworkXError("Graphs G1 and G2 are not of the same type.")
    return len(G1) == len(G2) and algorithms.is_isomorphic(G1.edges, G2.edges)
