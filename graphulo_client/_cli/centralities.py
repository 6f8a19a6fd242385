"""The commands of `graphulo run` that rank vertices."""

from typing import Annotated

from typer import Option

import graphulo_client as graphulo
from graphulo_client._cli.parsing.options import Iteration, Seed, Weighted, weight
from graphulo_client._cli.run import algorithm

Alpha = Annotated[float, Option(help="The chance that the walk goes on, and does not jump.")]
Sample = Annotated[int | None, Option("-k", help="Estimate from this many random sources.")]


@algorithm
def degree_centrality(A: "graphulo.Matrix") -> "graphulo.Vector":
    """Give each vertex its degree over the number of other vertices."""
    return graphulo.degree_centrality(A)


@algorithm
def pagerank(
    A: "graphulo.Matrix",
    iteration: Iteration,
    alpha: Alpha = 0.85,
    iterations: Annotated[int | None, Option(help="Run just this many iterations.")] = None,
    personalize: Annotated[
        list[str] | None, Option(metavar="VERTEX", help="Jump only to these vertices.")
    ] = None,
) -> "graphulo.Vector":
    """Rank the vertices by how often a random walk visits them."""
    jumps = dict.fromkeys(personalize, 1) if personalize else None
    return graphulo.pagerank(A, alpha, jumps, iterations=iterations, **iteration.keywords())


@algorithm
def eigenvector_centrality(
    A: "graphulo.Matrix", iteration: Iteration, weighted: Weighted = False
) -> "graphulo.Vector":
    """Rank the vertices by the rank of those that lead to them."""
    return graphulo.eigenvector_centrality(A, weight=weight(weighted), **iteration.keywords())


@algorithm
def katz_centrality(
    A: "graphulo.Matrix",
    iteration: Iteration,
    alpha: Annotated[float, Option(help="What each further edge multiplies a walk by.")] = 0.1,
    weighted: Weighted = False,
) -> "graphulo.Vector":
    """Rank the vertices by the walks that end at them."""
    return graphulo.katz_centrality(A, alpha, weight=weight(weighted), **iteration.keywords())


@algorithm
def hits(A: "graphulo.Matrix", iteration: Iteration) -> "graphulo.Matrix":
    """Score each vertex as a hub and as an authority."""
    hubs, authorities = graphulo.hits(A, **iteration.keywords())
    return hubs.to_matrix() + authorities.to_matrix()


@algorithm
def betweenness_centrality(
    A: "graphulo.Matrix", k: Sample = None, seed: Seed = 0, weighted: Weighted = False
) -> "graphulo.Vector":
    """Rank the vertices by the shortest paths through them."""
    return graphulo.betweenness_centrality(A, k, weight=weight(weighted), seed=seed)


@algorithm
def closeness_centrality(
    A: "graphulo.Matrix", k: Sample = None, seed: Seed = 0, weighted: Weighted = False
) -> "graphulo.Vector":
    """Rank the vertices by how near the others are."""
    return graphulo.closeness_centrality(A, distance=weight(weighted), k=k, seed=seed)


@algorithm
def nominate_vertices(
    A: "graphulo.Matrix",
    cue: Annotated[list[str], Option(metavar="VERTEX", help="A cue. Repeat it for several.")],
    alpha: Alpha = 0.85,
) -> "graphulo.Vector":
    """Rank the other vertices by their ties to the cues."""
    return graphulo.nominate_vertices(A, cue, alpha=alpha)
