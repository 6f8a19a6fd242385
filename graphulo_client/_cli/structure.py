"""The commands of `graphulo run` for dense parts, communities, likeness and prediction."""

from collections.abc import Iterator
from typing import Annotated, Any

from typer import Option

import graphulo_client as graphulo
from graphulo_client._cli.parsing.options import (
    Iteration,
    MaxEntries,
    Other,
    Seed,
    Threshold,
    TopK,
    Upper,
    given,
)
from graphulo_client._cli.run import algorithm


@algorithm
def triangles(A: "graphulo.Matrix") -> "graphulo.Vector":
    """Count the triangles at each vertex."""
    return graphulo.triangles(A)


@algorithm
def clustering(
    A: "graphulo.Matrix",
    definition: Annotated[
        str, Option(metavar="networkx|graphalytics", help="Whose, for a directed graph.")
    ] = "networkx",
) -> "graphulo.Vector":
    """Give each vertex the share of its possible triangles that exist."""
    return graphulo.clustering(A, **given(definition=definition))


@algorithm
def core_number(A: "graphulo.Matrix") -> "graphulo.Vector":
    """Give each vertex the largest k for which the k-core holds it."""
    return graphulo.core_number(A)


@algorithm
def k_core(
    A: "graphulo.Matrix",
    k: Annotated[int | None, Option("-k", help="The default is the largest there is.")] = None,
) -> "graphulo.Matrix":
    """Find the largest subgraph whose vertices each have k or more neighbours in it."""
    return graphulo.k_core(A, k)


@algorithm
def find_cliques(
    A: "graphulo.Matrix", min_size: Annotated[int, Option(help="Leave out smaller ones.")] = 2
) -> Iterator[list[str]]:
    """List the maximal cliques, one to a line."""
    return graphulo.find_cliques(A, min_size)


@algorithm
def planted_clique(
    A: "graphulo.Matrix",
    k: Annotated[int | None, Option("-k", help="The size to expect.")] = None,
) -> list[str]:
    """List the vertices of a clique that stands out from a random background."""
    return graphulo.planted_clique(A, k)


@algorithm
def label_propagation(
    A: "graphulo.Matrix",
    iterations: Annotated[int | None, Option(help="Move all labels, this many times.")] = None,
    max_iter: Annotated[int | None, Option(help="The most rounds to take.")] = None,
    seed: Seed = 0,
) -> "graphulo.Vector":
    """Name each vertex's community."""
    how = given(iterations=iterations, max_iter=max_iter)
    return graphulo.label_propagation(A, seed=seed, **how)


@algorithm
def modularity(
    A: "graphulo.Matrix",
    communities: Annotated[
        str, Option(metavar="TABLE", help="Each vertex's community, as label-propagation saves it.")
    ],
    resolution: Annotated[float, Option(help="Above 1 favours smaller communities.")] = 1,
) -> float:
    """Score a division into communities."""
    labels = A.database.table(communities)
    if labels.shape[1] > 1:
        raise graphulo.InvalidArgumentError(
            f"The table {communities!r} has several columns. Give one with just the communities."
        )
    return graphulo.modularity(A, labels.reduce_rowwise("any"), resolution=resolution)


@algorithm
def cosine_similarity(
    A: "graphulo.Matrix", upper: Upper = False, threshold: Threshold = None, top_k: TopK = None
) -> "graphulo.Matrix":
    """Score each pair of rows by the cosine of their angle."""
    return graphulo.cosine_similarity(A, upper=upper, threshold=threshold, top_k=top_k)


@algorithm
def neighbor_matching(
    A: "graphulo.Matrix", other: Other, iteration: Iteration, max_entries: MaxEntries = None
) -> "graphulo.Matrix":
    """Score each vertex against each of another graph's, by how their neighbours match."""
    how: dict[str, Any] = iteration.keywords() | given(max_entries=max_entries)
    return graphulo.neighbor_matching(A, other, **how)


@algorithm
def weisfeiler_lehman_hash(
    A: "graphulo.Matrix", iterations: Annotated[int, Option(help="Rounds of refinement.")] = 3
) -> str:
    """Print a hash that isomorphic graphs share."""
    return graphulo.weisfeiler_lehman_hash(A, iterations)


@algorithm
def is_isomorphic(A: "graphulo.Matrix", other: Other, max_entries: MaxEntries = None) -> bool:
    """Tell whether two graphs are the same but for their labels."""
    return graphulo.is_isomorphic(A, other, **given(max_entries=max_entries))


@algorithm
def predict_links(
    A: "graphulo.Matrix",
    method: Annotated[
        str, Option(help="common-neighbors, jaccard, adamic-adar, resource-allocation or katz.")
    ] = "adamic-adar",
    top_k: TopK = None,
    vertex: Annotated[list[str] | None, Option(help="Only for these vertices.")] = None,
) -> "graphulo.Matrix":
    """Score each vertex's best non-neighbours."""
    how = given(method=method.replace("-", "_"), top_k=top_k, vertices=vertex or None)
    return graphulo.predict_links(A, **how)


@algorithm
def emerging_communities(
    A: "graphulo.Matrix",
    other: Other,
    min_gain: Annotated[int, Option(help="The common neighbours a new edge must gain.")] = 2,
    min_size: Annotated[int, Option(help="Leave out smaller groups.")] = 4,
) -> "graphulo.Vector":
    """Find the groups that are denser in a later snapshot."""
    return graphulo.emerging_communities(A, other, min_gain=min_gain, min_size=min_size)
