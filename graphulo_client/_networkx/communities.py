"""NetworkX's communities."""

from collections.abc import Callable, Collection, Iterable, Iterator
from random import Random
from typing import Any

from networkx.algorithms.community.quality import NotAPartition

from graphulo_client import algorithms
from graphulo_client._algebra.vector import Vector
from graphulo_client._networkx.graph import Graph, Node
from graphulo_client.errors import InvalidArgumentError


def label_propagation_communities(G: Graph) -> Collection[set[Node]]:
    return dict(enumerate(_propagate(G, seed=0))).values()


def asyn_lpa_communities(G: Graph, seed: Random) -> Iterator[set[Node]]:
    return iter(_propagate(G, seed.randrange(2**31)))


def _propagate(G: Graph, seed: int) -> list[set[Node]]:
    if G.has_self_loops():
        raise InvalidArgumentError(
            "NetworkX lets a self loop vote, and label_propagation does not. Remove the loops."
        )
    return G.groups(algorithms.label_propagation(G.links, seed=seed))


def louvain_communities(
    G: Graph, weight: Any, resolution: float, max_level: int | None, seed: Random
) -> list[set[Node]]:
    return _at_level(G, _levels(algorithms.louvain, G, weight, resolution, seed), max_level)


def leiden_communities(
    G: Graph, weight: Any, resolution: float, max_level: int | None, seed: Random
) -> list[set[Node]]:
    return _at_level(G, _levels(algorithms.leiden, G, weight, resolution, seed), max_level)


def louvain_partitions(
    G: Graph, weight: Any, resolution: float, seed: Random
) -> Iterator[list[set[Node]]]:
    return map(G.groups, _levels(algorithms.louvain, G, weight, resolution, seed))


def leiden_partitions(
    G: Graph, weight: Any, resolution: float, seed: Random
) -> Iterator[list[set[Node]]]:
    return map(G.groups, _levels(algorithms.leiden, G, weight, resolution, seed))


def _levels(
    method: Callable[..., Any], G: Graph, weight: Any, resolution: float, seed: Random
) -> list[Vector]:
    how = {"resolution": resolution, "seed": seed.randrange(2**31), "directed": G.is_directed()}
    return list(method(G.weights(weight), levels=True, **how))


def _at_level(G: Graph, levels: list[Vector], max_level: int | None) -> list[set[Node]]:
    if max_level is not None and max_level <= 0:
        raise ValueError("max_level argument must be a positive integer or None")
    return G.groups(levels[:max_level][-1])


def modularity(
    G: Graph, communities: Iterable[Iterable[Any]], weight: Any, resolution: float
) -> float:
    groups = [list(each) for each in communities]
    member = G.vector({node: number for number, group in enumerate(groups) for node in group})
    if not member.nnz == len(G) == sum(map(len, groups)):
        raise NotAPartition("the graph", groups)
    return algorithms.modularity(
        G.weights(weight), member, resolution=resolution, directed=G.is_directed()
    )
