"""Brandes's dependencies: for each source and each vertex, the share of its paths through it.

Path counts grow exponentially with distance, and pass the range of a float on a grid of 1,000 by
1,000. They are then kept as logarithms, which is slower.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms import _distances

_MOST_PATHS = 1e280
"""Leaves room for one more level, and keeps 1 / paths a float of full precision."""


class _Counts(NamedTuple):
    """Arithmetic on numbers of paths."""

    add: str
    one: float
    divide: Callable[[Any, Any], Any]
    """A plain number by a count."""
    multiply: Callable[[Any, Any], Any]
    """A sum of such quotients by a count, into a plain number."""


_PLAIN = _Counts("plus", 1.0, lambda x, paths: x / paths, lambda x, paths: x * paths)
_LOGARITHMS = _Counts(
    "logaddexp", 0.0, lambda x, paths: np.log(x) - paths, lambda x, paths: np.exp(x + paths)
)


def by_hops(A: Matrix, sources: Vector) -> Matrix:
    counts, levels = _PLAIN, []
    for level in _distances.levels(A, sources):
        levels.append(level)
        # A level multiplies the paths by at most the number of vertices, so few need a look.
        if len(levels) > 20 and level.reduce_scalar("max") > _MOST_PATHS:
            counts, levels = _LOGARITHMS, list(_distances.levels(A, sources, as_logarithms=True))
            break
    paths = levels.pop()
    dependencies = [paths * 0]
    for level in reversed(levels):
        shares = (dependencies[-1] + 1).ewise_mult(paths, counts.divide)
        pull = shares.mxm(A.T.compute(), f"{counts.add}_first", mask=level)
        dependencies.append((pull.ewise_mult(level, counts.multiply) + level * 0).compute())
        paths = level
    return reduce(Matrix.ewise_add, dependencies)


def by_weight(A: Matrix, sources: Vector) -> Matrix:
    """By way of one acyclic graph, whose vertex `i|v` is v as seen from source i."""
    labels = list(sources.to_dict())
    numbers = A.database.from_triples(range(len(labels)), labels)

    def spread(matrix: Matrix) -> Vector:
        return matrix.relabel(lambda i, v: (i + "|" + v, "")).reduce_rowwise()

    starts, distance = spread(numbers), spread(numbers @ _distances.from_each(A, sources))
    copies = numbers.reduce_rowwise().diag().kronecker(A.select("offdiag"))
    onward = _on_shortest_paths(copies, starts, distance).pattern().compute()
    for counts in (_PLAIN, _LOGARITHMS):
        paths = _all_walks(starts * counts.one, onward, counts)
        if (paths.reduce_scalar("max") or 0) <= _MOST_PATHS:
            break
    back = _all_walks(paths.apply(counts.divide, left=1.0), onward.T.compute(), counts)
    dependency = back.ewise_mult(paths, counts.multiply) - 1
    by_number = dependency.to_matrix().relabel(lambda v, _: v.partition("|")[::2])
    return numbers.T @ by_number


def _on_shortest_paths(edges: Matrix, starts: Vector, distance: Vector) -> Matrix:
    """A weight can be too small to change a float's distance. Such edges are measured apart."""
    tight = edges.select(lambda w, u, v: distance[u] + w == distance[v]).compute()
    absorbed = tight.select(lambda _, u, v: distance[u] == distance[v])
    if not absorbed.nnz:
        return tight
    rising = tight.apply("identity", mask=~absorbed.S)
    entered = rising.pattern().reduce_columnwise("any").ewise_add(starts, "any")
    inside = (entered * 0.0).fixed_point(absorbed, "min_plus")
    return rising + _on_shortest_paths(absorbed, entered, inside)


def _all_walks(start: Vector, acyclic: Matrix, counts: _Counts) -> Vector:
    total = front = start
    while front.nnz:
        front = front.vxm(acyclic, f"{counts.add}_first")
        total = total.ewise_add(front, counts.add).compute()
    return total
