"""NetworkX's searches, which ignore weights."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import networkx as nx

from graphulo_client import algorithms
from graphulo_client._algebra.vector import Vector
from graphulo_client._networkx.graph import Graph, Node


def single_source_shortest_path_length(
    G: Graph, source: Any, cutoff: float | None
) -> dict[Node, int]:
    return G.nearest_first(algorithms.bfs(G.searched, G.require(source), hop_limit(cutoff)))


def has_path(G: Graph, source: Any, target: Any) -> bool:
    start, end = G.require(source), G.require(target)
    return end in algorithms.bfs(G.searched, start)


def descendants(G: Graph, source: Any) -> set[Node]:
    return _beyond(G, algorithms.bfs(G.searched, G.require(source, nx.NetworkXError)))


def ancestors(G: Graph, source: Any) -> set[Node]:
    return _beyond(G, algorithms.bfs(G.searched.T, G.require(source, nx.NetworkXError)))


def _beyond(G: Graph, levels: Vector) -> set[Node]:
    return set(G.by_node(levels.select(">", 0)))


def descendants_at_distance(G: Graph, source: Any, distance: int) -> set[Node]:
    levels = algorithms.bfs(G.searched, G.require(source, nx.NetworkXError), hop_limit(distance))
    return set(G.by_node(levels.select("==", distance)))


def bfs_layers(G: Graph, sources: Any) -> Iterator[list[Node]]:
    given = [sources] if sources in G else sources
    starts = [G.require(each, nx.NetworkXError) for each in given]
    levels = G.nearest_first(algorithms.bfs(G.searched, starts)) if starts else {}
    return (list(layer) for _, layer in groupby(levels, levels.get))


def bfs_tree(G: Graph, source: Any, reverse: bool, depth_limit: int | None) -> nx.DiGraph:
    start = G.require(source, nx.NetworkXError)
    edges = algorithms.bfs_tree(
        G.searched.T if reverse else G.searched, start, hop_limit(depth_limit)
    )
    children: dict[str, list[str]] = {}
    for parent, child in edges.to_dict():
        children.setdefault(parent, []).append(child)
    tree, reached = nx.DiGraph(), [start]
    tree.add_node(G.node(start))
    for parent in reached:
        reached += children.get(parent, [])
        tree.add_edges_from((G.node(parent), G.node(each)) for each in children.get(parent, []))
    return tree


def dfs_preorder_nodes(G: Graph, source: Any, depth_limit: int | None) -> Iterator[Node]:
    start = G.require(source, nx.NetworkXError)
    # NetworkX takes the first hop whatever the limit.
    limit = None if depth_limit is None else hop_limit(max(depth_limit, 1))
    return map(G.node, algorithms.dfs(G.searched, start, limit))


def hop_limit(limit: float | None) -> int | None:
    return None if limit is None or limit == math.inf else max(math.ceil(limit), 0)
