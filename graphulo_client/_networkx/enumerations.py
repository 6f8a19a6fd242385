"""NetworkX's lists of paths and cycles. They come lazily, though not in NetworkX's order."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import networkx as nx

from graphulo_client import algorithms
from graphulo_client._networkx.graph import Graph, Node
from graphulo_client._networkx.paths import lengths_for, no_path
from graphulo_client.errors import NoPathError

Paths = Iterator[list[Node]]


def simple_cycles(G: Graph, length_bound: int | None) -> Paths:
    if length_bound is not None and length_bound < 0:
        raise ValueError("length bound must be non-negative")
    bound = _whole(length_bound)
    if not G.is_directed() and (bound is None or bound >= 2):
        parallel = G.edges.select("triu", 1).select(">", 1)
        yield from (list(map(G.node, pair)) for pair in parallel.to_dict())
    yield from _as_nodes(G, algorithms.simple_cycles(G.edges, bound, directed=G.is_directed()))


def all_simple_paths(G: Graph, source: Any, target: Any, cutoff: float | None) -> Paths:
    start = G.require(source)
    try:
        targets = G.require(target) if target in G else G.among(target)
    except TypeError as error:
        raise nx.NodeNotFound(f"The node {target} is not in the graph.") from error
    if cutoff is None or cutoff >= 0:
        for path in _as_nodes(
            G, algorithms.all_simple_paths(G.searched, start, targets, _whole(cutoff))
        ):
            for _ in range(math.prod(G.parallel_edges(*pair) for pair in pairwise(path))):
                yield list(path)


def all_shortest_paths(G: Graph, source: Any, target: Any, weight: Any, method: str) -> Paths:
    A = G.links if weight is None else lengths_for(G, weight, method)
    start, end = G.require(source), G.require(target, nx.NetworkXNoPath)
    try:
        return _as_nodes(
            G, algorithms.all_shortest_paths(A, start, end, None if weight is None else "weight")
        )
    except NoPathError:
        raise no_path(source, target) from None


def shortest_simple_paths(G: Graph, source: Any, target: Any, weight: Any) -> Paths:
    start, end = G.require(source), G.require(target)
    try:
        return _as_nodes(
            G, algorithms.shortest_simple_paths(G.lengths(weight), start, end, "weight")
        )
    except NoPathError:
        return _failing(no_path(source, target))


def _failing(error: Exception) -> Paths:
    """NetworkX raises this only when the first path is asked for."""
    yield from ()
    raise error


def _whole(bound: float | None) -> int | None:
    return None if bound is None or bound == math.inf else int(bound)


def _as_nodes(G: Graph, paths: Iterator[list[str]]) -> Paths:
    return (list(map(G.node, path)) for path in paths)
