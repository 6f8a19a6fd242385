"""Shortest distances by relaxation, from one vertex or from many at once."""

import math
from collections.abc import Iterator
from itertools import count

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms._common import some_entry
from graphulo_client.algorithms._components import strongly_connected_components, within_groups
from graphulo_client.errors import NegativeCycleError

_FIRST_CYCLE_CHECK = 8


def from_nearest(A: Matrix, sources: Vector, target: str | None = None) -> Vector:
    """Each vertex's distance from the nearest source. With a target, farther ones may be wrong."""
    has_negatives = (A.reduce_scalar("min") or 0) < 0
    is_real = A.dtype == "float64"
    distance = frontier = sources * (0.0 if is_real else 0)
    for hops in count(1):
        frontier = frontier.vxm(A, "min_plus").select(
            lambda d, v, known=distance: d < known.get(v, math.inf if is_real else d + 1)
        )
        if not frontier.nnz:
            break
        distance = distance.ewise_add(frontier, "min")
        if has_negatives and hops >= _FIRST_CYCLE_CHECK and hops.bit_count() == 1:
            _refuse_negative_cycle(A, distance)
        elif target is not None and not has_negatives and hops % 4 == 0:
            bound = distance.get(target)
            frontier = frontier if bound is None else frontier.select("<=", bound)
    return distance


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
