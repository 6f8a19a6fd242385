"""NetworkX's shortest paths. Whichever method is named, the database relaxes many edges at once."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import networkx as nx

from graphulo_client import algorithms
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._networkx.graph import Graph, Node
from graphulo_client._networkx.traversal import hop_limit
from graphulo_client.errors import InvalidArgumentError, NegativeCycleError, NoPathError

Distances = dict[Node, Any]
Paths = dict[Node, list[Node]]
AllDistances = Iterator[tuple[Node, Distances]]


def shortest_path(G: Graph, source: Any, target: Any, weight: Any, method: str) -> Any:
    A = lengths_for(G, weight, method)
    if source is not None:
        return _paths_from(G, A, source) if target is None else _path(G, A, source, target)
    if target is not None:
        return {node: path[::-1] for node, path in _paths_from(G, A.T, target).items()}
    return iter([(node, _paths_from(G, A, node)) for node in G])


def shortest_path_length(G: Graph, source: Any, target: Any, weight: Any, method: str) -> Any:
    A = lengths_for(G, weight, method)
    if source is not None and target is not None:
        G.require(target, nx.NodeNotFound if weight is None else nx.NetworkXNoPath)
        return _distance(G, A, source, target)
    if source is None and target is None:
        return _all_distances(G, algorithms.johnson(A))
    return _distances(G, A, source) if target is None else _distances(G, A.T, target)


def dijkstra_path(G: Graph, source: Any, target: Any, weight: Any) -> list[Node]:
    return _path(G, _not_negative(G, weight), source, target, nx.NetworkXNoPath)


def bellman_ford_path(G: Graph, source: Any, target: Any, weight: Any) -> list[Node]:
    return _path(G, G.lengths(weight), source, target, nx.NetworkXNoPath)


def dijkstra_path_length(G: Graph, source: Any, target: Any, weight: Any) -> Any:
    return _distance(G, _not_negative(G, weight), source, target)


def bellman_ford_path_length(G: Graph, source: Any, target: Any, weight: Any) -> Any:
    return _distance(G, G.lengths(weight), source, target)


def single_source_dijkstra_path_length(
    G: Graph, source: Any, cutoff: float | None, weight: Any
) -> Distances:
    found = algorithms.bellman_ford(_not_negative(G, weight), G.require(source))
    return G.nearest_first(found if cutoff is None else found.select("<=", max(cutoff, 0)))


def single_source_bellman_ford_path_length(G: Graph, source: Any, weight: Any) -> Distances:
    return _distances(G, G.lengths(weight), source)


def all_pairs_shortest_path_length(G: Graph, cutoff: float | None) -> AllDistances:
    return all_pairs_dijkstra_path_length(G, hop_limit(cutoff), None)


def all_pairs_dijkstra_path_length(G: Graph, cutoff: float | None, weight: Any) -> AllDistances:
    found = algorithms.johnson(_not_negative(G, weight))
    return _all_distances(G, found if cutoff is None else found.select("<=", max(cutoff, 0)))


def all_pairs_bellman_ford_path_length(G: Graph, weight: Any) -> AllDistances:
    return _all_distances(G, algorithms.johnson(G.lengths(weight)))


def floyd_warshall(G: Graph, weight: Any) -> dict[Node, Distances]:
    found = _all_distances(G, algorithms.floyd_warshall(G.lengths(weight)))
    unreached = dict.fromkeys(G, math.inf)
    return {node: defaultdict(lambda: math.inf, unreached | row) for node, row in found}


def johnson(G: Graph, weight: Any) -> dict[Node, Paths]:
    A = G.lengths(weight)
    return {node: _paths_from(G, A, node) for node in G}


def negative_edge_cycle(G: Graph, weight: Any) -> bool:
    try:
        if len(G):
            algorithms.bellman_ford(G.lengths(weight), G.vertices)
    except NegativeCycleError:
        return True
    return False


def astar_path(
    G: Graph, source: Any, target: Any, heuristic: Callable[[Any, Any], float] | None, weight: Any
) -> list[Node]:
    def estimate(vertex: str, _: str) -> float:
        return heuristic(G.node(vertex), target) if heuristic else 0

    start, end = G.require(source), G.require(target)
    A, counted = (G.searched, None) if weight is None else (G.lengths(weight), "weight")
    try:
        return list(map(G.node, algorithms.astar_path(A, start, end, estimate, counted)))
    except NoPathError:
        raise no_path(source, target) from None


def lengths_for(G: Graph, weight: Any, method: str) -> Matrix:
    if method not in ("dijkstra", "bellman-ford"):
        raise ValueError(f"method not supported: {method}")
    return _not_negative(G, weight) if method == "dijkstra" else G.lengths(weight)


def _not_negative(G: Graph, weight: Any) -> Matrix:
    A = G.lengths(weight).compute()
    if weight is not None and A.select("<", 0).nnz:
        raise InvalidArgumentError(
            "Dijkstra's method is undefined for negative weights. Use Bellman and Ford's."
        )
    return A


def _distances(G: Graph, A: Matrix, source: Any) -> Distances:
    return G.nearest_first(algorithms.bellman_ford(A, G.require(source)))


def _distance(G: Graph, A: Matrix, source: Any, target: Any) -> Any:
    start, end = G.require(source), G.label(target)
    if start == end:
        return 0
    if end is None or (distance := algorithms.bellman_ford(A, start).get(end)) is None:
        raise no_path(source, target)
    return distance


def _all_distances(G: Graph, distances: Matrix) -> AllDistances:
    rows: dict[Node, Distances] = {node: {} for node in G}
    for u, v, distance in sorted(zip(*distances.to_triples(), strict=True), key=lambda e: e[2]):
        rows[G.node(u)][G.node(v)] = distance
    return iter(rows.items())


def _path(
    G: Graph, A: Matrix, source: Any, target: Any, no_target: type[Exception] = nx.NodeNotFound
) -> list[Node]:
    start, end = G.require(source), G.require(target, no_target)
    try:
        return list(map(G.node, algorithms.shortest_path(A, start, end, "weight")))
    except NoPathError:
        raise no_path(source, target) from None


def _paths_from(G: Graph, A: Matrix, source: Any) -> Paths:
    start = G.require(source)
    onward: dict[str, list[str]] = {}
    for vertex, before in algorithms.shortest_path(A, start, None, "weight").to_dict().items():
        if vertex != start:
            onward.setdefault(before, []).append(vertex)
    paths, reached = {G.node(start): [G.node(start)]}, [start]
    for vertex in reached:
        for each in onward.get(vertex, []):
            paths[G.node(each)] = [*paths[G.node(vertex)], G.node(each)]
            reached.append(each)
    return paths


def no_path(source: Any, target: Any) -> Exception:
    error: Exception = nx.NetworkXNoPath(f"No path between {source} and {target}.")
    return error
