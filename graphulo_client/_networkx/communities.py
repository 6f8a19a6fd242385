"""NetworkX's communities."""

from collections.abc import Collection, Iterable, Iterator
from random import Random
from typing import Any

from networkx.algorithms.community.quality import NotAPartition

from graphulo_client import algorithms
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
