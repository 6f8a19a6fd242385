"""The commands of `graphulo run` for traversals and shortest paths."""

import math
from typing import Annotated, Any

from typer import Option

import graphulo_client as graphulo
from graphulo_client._cli.parsing.options import DepthLimit, Hops, MaxEntries, given, weight
from graphulo_client._cli.run import algorithm

Sources = Annotated[
    list[str], Option("--source", metavar="VERTEX", help="Where to start. Repeat it for several.")
]
Source = Annotated[str, Option("--source", metavar="VERTEX", help="Where to start.")]
Target = Annotated[str, Option("--target", metavar="VERTEX", help="Where to end.")]


@algorithm
def bfs(
    A: "graphulo.Matrix",
    start: Sources,
    depth_limit: DepthLimit = None,
    min_degree: Annotated[float, Option(help="Go on only from this degree up.")] = 0,
    max_degree: Annotated[float, Option(help="Go on only up to this degree.")] = math.inf,
    incidence: Annotated[
        str | None, Option(metavar="oriented|unoriented", help="The rows are edges.")
    ] = None,
) -> "graphulo.Vector":
    """Count the hops to each vertex."""
    how: dict[str, Any] = {"min_degree": min_degree, "max_degree": max_degree}
    return graphulo.bfs(A, start, depth_limit, **how, **given(incidence=incidence))


@algorithm
def bfs_tree(
    A: "graphulo.Matrix", start: Sources, depth_limit: DepthLimit = None
) -> "graphulo.Matrix":
    """Find the edges of a breadth-first tree."""
    return graphulo.bfs_tree(A, start, depth_limit)


@algorithm
def dfs(A: "graphulo.Matrix", start: Source, depth_limit: DepthLimit = None) -> list[str]:
    """List the vertices in depth-first preorder."""
    return graphulo.dfs(A, start, depth_limit)


@algorithm
def connected_components(A: "graphulo.Matrix") -> "graphulo.Vector":
    """Name each vertex's component, ignoring direction."""
    return graphulo.connected_components(A)


@algorithm
def strongly_connected_components(A: "graphulo.Matrix") -> "graphulo.Vector":
    """Name each vertex's strongly connected component."""
    return graphulo.strongly_connected_components(A)


@algorithm
def bellman_ford(A: "graphulo.Matrix", start: Sources, hops: Hops = False) -> "graphulo.Vector":
    """Find each vertex's distance. Weights may be negative."""
    return graphulo.bellman_ford(A, start, weight(not hops))


@algorithm
def shortest_path(
    A: "graphulo.Matrix", start: Source, end: Target, hops: Hops = False
) -> list[str]:
    """List the vertices of a shortest path."""
    return graphulo.shortest_path(A, start, end, weight(not hops))


@algorithm
def astar_path(A: "graphulo.Matrix", start: Source, end: Target, hops: Hops = False) -> list[str]:
    """List the vertices of a shortest path, reading only the rows around the source."""
    return graphulo.astar_path(A, start, end, weight=weight(not hops))


@algorithm
def floyd_warshall(
    A: "graphulo.Matrix", hops: Hops = False, max_entries: MaxEntries = None
) -> "graphulo.Matrix":
    """Find the distances between all pairs, in a dense graph."""
    return graphulo.floyd_warshall(A, weight(not hops), **given(max_entries=max_entries))


@algorithm
def johnson(
    A: "graphulo.Matrix",
    start: Annotated[
        list[str] | None, Option("--source", metavar="VERTEX", help="Only from these vertices.")
    ] = None,
    hops: Hops = False,
    max_entries: MaxEntries = None,
) -> "graphulo.Matrix":
    """Find the distances between all pairs, in a sparse graph."""
    return graphulo.johnson(
        A, weight(not hops), sources=start or None, **given(max_entries=max_entries)
    )
