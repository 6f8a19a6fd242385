"""The algorithms of `graphulo run`: each function gives a command its name, help and options."""

from enum import Enum
from typing import Annotated

from typer import Option

import graphulo_client as graphulo
from graphulo_client._cli import centralities, searches, structure
from graphulo_client._cli.commands import factors
from graphulo_client._cli.parsing.options import Threshold, TopK, Upper
from graphulo_client._cli.run import algorithm, app

__all__ = ["app", "centralities", "factors", "searches", "structure"]

TrussOrder = Annotated[int, Option("-k", help="Every edge kept lies in at least k - 2 triangles.")]


class Direction(str, Enum):
    OUT = "out"
    IN = "in"


@algorithm
def degrees(
    A: "graphulo.Matrix",
    direction: Annotated[Direction, Option(help="Which edges to count.")] = Direction.OUT,
    weighted: Annotated[bool, Option("--weighted", help="Add up weights instead.")] = False,
) -> "graphulo.Vector":
    """Count each vertex's edges."""
    return graphulo.degrees(A, direction.value, weighted=weighted)


@algorithm
def triangle_count(A: "graphulo.Matrix") -> int:
    """Count the triangles, ignoring direction, weights and self-loops."""
    return graphulo.triangle_count(A)


@algorithm
def jaccard(
    A: "graphulo.Matrix",
    upper: Upper = False,
    threshold: Threshold = None,
    top_k: TopK = None,
) -> "graphulo.Matrix":
    """Score each pair of vertices by the share of their neighbours that they have in common."""
    return graphulo.jaccard(A, upper=upper, threshold=threshold, top_k=top_k)


@algorithm
def k_truss(
    A: "graphulo.Matrix",
    k: TrussOrder,
) -> "graphulo.Matrix":
    """Find the largest subgraph whose edges each lie in k - 2 or more of its triangles."""
    return graphulo.k_truss(A, k)


@algorithm
def k_truss_incidence(
    A: "graphulo.Matrix",
    k: TrussOrder,
    incidence: Annotated[
        bool, Option("--incidence", help="The graph, and so the result, is an incidence matrix.")
    ] = False,
) -> "graphulo.Matrix":
    """Find the k-truss by way of the incidence matrix, updating the supports as edges go."""
    if incidence:
        return graphulo.k_truss_incidence(A, k)
    E = graphulo.to_incidence(A.pattern(), oriented=False)
    return graphulo.from_incidence(graphulo.k_truss_incidence(E, k), oriented=False)


@algorithm
def truss_decomposition(A: "graphulo.Matrix") -> "graphulo.Matrix":
    """Give each edge the largest k for which the k-truss holds it."""
    return graphulo.truss_decomposition(A)


@algorithm
def tfidf(
    A: "graphulo.Matrix",
    min_df: Annotated[int, Option(help="Drop terms in fewer documents than this.")] = 1,
) -> "graphulo.Matrix":
    """Weight the counts of terms in documents by how rare each term is."""
    return graphulo.tfidf(A, min_df=min_df)


@algorithm
def inverse(A: "graphulo.Matrix") -> "graphulo.Matrix":
    """Invert a square matrix."""
    return graphulo.inverse(A)
