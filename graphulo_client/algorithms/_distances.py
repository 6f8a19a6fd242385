"""Shortest distances by relaxation, from one vertex or from many at once."""

from collections.abc import Iterator

from graphulo_client._algebra import graph_kernels
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms import _graph
from graphulo_client.algorithms._common import some_entry
from graphulo_client.algorithms._components import strongly_connected_components, within_groups
from graphulo_client.errors import NegativeCycleError


def hops(edges: Matrix, levels: Vector, limit: int | None = None) -> Vector:
    """Goes on from the vertices that have a level, which the pattern `edges` must have."""
    most = None if limit is None else min(int(limit), 2**62)
    return _checked(edges, levels, *graph_kernels.least_sums(levels, edges, limit=most))


def from_nearest(A: Matrix, sources: Vector) -> Vector:
    """Each vertex's distance from the nearest source. Refuses a source that the graph lacks."""

    def watch(distance: Vector, _: int) -> None:
        _refuse_negative_cycle(A, distance)

    start = sources * (0.0 if A.dtype == "float64" else 0)
    found = graph_kernels.least_sums(start, A, watch=watch if has_negatives(A) else None)
    return _checked(A, sources, *found)


def has_negatives(A: Matrix) -> bool:
    least = graph_kernels.least_value(A)
    return bool(((A.reduce_scalar("min") or 0) if least is None else least) < 0)


def _checked(A: Matrix, sources: Vector, found: Vector, may_have_strangers: bool) -> Vector:
    if may_have_strangers:
        _graph.require_vertices(sources, _graph.vertices(A))
    return found


def _refuse_negative_cycle(A: Matrix, distance: Vector) -> None:
    """A cycle of edges with no slack is negative if one of them has less than none."""
    slack = A.apply(lambda w, u, v: distance[u] + w - distance[v]).select("<=", 0)
    member = strongly_connected_components(slack).one_hot()
    if edge := some_entry(within_groups(slack.select("<", 0), member)):
        raise NegativeCycleError(
            f"The vertex {edge[0]!r} is on a cycle of negative weight, so distances through it "
            "have no least value. Remove it; an undirected edge of negative weight is one too.",
            edge[0],
        )


def from_each(A: Matrix, sources: Vector) -> Matrix:
    """A row of distances for each source. There must be no negative cycle."""
    distance = frontier = sources.diag() * (0.0 if A.dtype == "float64" else 0)
    # Rounding could take a float round a cycle of length zero for ever.
    for _ in range(A.pattern().reduce_rowwise().nnz):
        reached = frontier.mxm(A, "min_plus").select("offdiag")
        no_better = reached.ewise_mult(distance, "ge")
        frontier = reached.apply("identity", mask=~no_better.V)
        if not frontier.nnz:
            break
        distance = distance.ewise_add(frontier, "min")
    return distance


def levels(A: Matrix, sources: Vector, *, as_logarithms: bool = False) -> Iterator[Matrix]:
    """For 0 hops, 1 hop and so on, the number of shortest paths from each source to each vertex."""
    semiring, one = ("logaddexp_first", 0.0) if as_logarithms else ("plus_first", 1.0)
    seen = frontier = sources.diag() * one
    while frontier.nnz:
        yield frontier
        frontier = frontier.mxm(A, semiring, mask=~seen.S)
        seen = seen.ewise_add(frontier, "any").pattern()
