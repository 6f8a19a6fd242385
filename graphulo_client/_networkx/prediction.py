"""NetworkX's scores for pairs of nodes, each one masked multiply."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import Any

import numpy as np

from graphulo_client._algebra.array import Mask
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._networkx.graph import Graph, Node

Pairs = Iterable[tuple[Any, Any]] | None
Scored = Iterator[tuple[Node, Node, float]]


def jaccard_coefficient(G: Graph, ebunch: Pairs) -> Scored:
    def score(wanted: Mask) -> Matrix:
        edges, others = G.edges, G.edges.select("offdiag")
        size = edges.reduce_rowwise()
        # A node with a self loop is its own neighbour in the union, but is never a common one.
        shared = edges.mxm(edges, "plus_pair", mask=wanted)
        union = shared.apply(lambda n, u, v: size[u] + size[v] - n)
        return others.mxm(others, "plus_pair", mask=wanted) / union

    return _scored(G, ebunch, score)


def adamic_adar_index(G: Graph, ebunch: Pairs) -> Scored:
    return _by_rarity(G, ebunch, G.degrees().select(">", 1).apply(np.log))


def resource_allocation_index(G: Graph, ebunch: Pairs) -> Scored:
    return _by_rarity(G, ebunch, G.degrees())


def _by_rarity(G: Graph, ebunch: Pairs, divisor: Vector) -> Scored:
    others = G.edges.select("offdiag")
    shares = others.apply(lambda _, u, v: 1 / divisor[v])
    return _scored(G, ebunch, lambda wanted: shares.mxm(others, "plus_first", mask=wanted))


def _scored(G: Graph, ebunch: Pairs, score: Callable[[Mask], Matrix]) -> Scored:
    if ebunch is None:
        # To list every pair that is no edge takes more than to list the edges.
        edges, scores = G.edges.select("triu").to_dict(), score(~G.edges.S).to_dict()
        apart = (pair for pair in combinations(G.vertices.to_dict(), 2) if pair not in edges)
        return ((G.node(u), G.node(v), scores.get((u, v), 0)) for u, v in apart)
    pairs = list(ebunch)
    labels = _labels(G, {node for pair in pairs for node in pair})
    rows, columns = ([labels[pair[end]] for pair in pairs] for end in (0, 1))
    scores = score(G.links.database.from_triples(rows, columns).S).to_dict()
    return ((u, v, scores.get((labels[u], labels[v]), 0)) for u, v in pairs)


def _labels(G: Graph, nodes: set[Any]) -> dict[Any, str]:
    present = G.among(nodes).to_dict()
    found = ((node, G.label(node)) for node in nodes)
    return {node: label if label in present else G.require(node) for node, label in found}
