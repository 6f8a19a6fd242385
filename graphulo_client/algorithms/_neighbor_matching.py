"""How alike the vertices of two graphs are in the parts that they play."""

import numpy as np

from graphulo_client._algebra.matrix import Matrix
from graphulo_client.algorithms import _graph
from graphulo_client.algorithms._command import (
    MAX_ENTRIES,
    MAX_ITER,
    OTHER_GRAPH,
    TOL,
    command,
)
from graphulo_client.algorithms._common import require_integer, require_iteration
from graphulo_client.errors import ConvergenceError, InvalidArgumentError


@command(
    "Score each vertex against each of another graph's, by how their neighbours match.",
    example="friends friends_before",
    B=OTHER_GRAPH,
    max_iter=MAX_ITER,
    tol=TOL,
    max_entries=MAX_ENTRIES,
)
def neighbor_matching(
    A: Matrix,
    B: Matrix | None = None,
    *,
    max_iter: int = 200,
    tol: float = 1e-4,
    max_entries: int = 10_000_000,
) -> Matrix:
    """Return how alike each vertex of A is to each of B, or of A, by how their neighbours match.

    Scores lie from 0 to 1, and vertices that an isomorphism pairs have 1. Weights are ignored.
    It refuses more than `max_entries` pairs.

    Formula (after Nikolić, 2012): from all ones, repeat until no score changes by `tol`: the mean,
    over in- and out-neighbours, of the scores of matched neighbours over the larger degree. In
    place of his optimal assignment, each neighbour takes its best partner, and the smaller of the
    two vertices' sums counts. That is linear algebra, and never below his score.

    Cost: eight multiplies of about n * nnz products in each round.

    >>> path = db.from_triples(["a", "b"], ["b", "c"])
    >>> neighbor_matching(path, db.from_triples([1, 2], [2, 3])).argmax_rowwise().to_dict()
    {'a': '1', 'b': '2', 'c': '3'}
    """
    require_iteration(max_iter, tol)
    require_integer(max_entries, "max_entries", least=1)
    A = _graph.weights(A, None)
    B = A if B is None else _graph.weights(B, None)
    ours, theirs = _graph.vertices(A), _graph.vertices(B)
    if ours.nnz * theirs.nnz > max_entries:
        raise InvalidArgumentError(
            f"The result would have {ours.nnz * theirs.nnz:,} entries, and the limit is "
            f"{max_entries:,}. Raise max_entries (--max-entries), or compare subgraphs."
        )
    scores = pairs = ours.to_matrix() @ theirs.to_matrix().T * 1.0
    for _ in range(max_iter):
        both = _matched(A, B, scores, pairs) + _matched(A.T, B.T, scores, pairs)
        before, scores = scores, both / 2
        if (abs(before - scores).reduce_scalar("max") or 0) <= tol:
            return scores
    raise ConvergenceError(
        f"Neighbour matching did not converge in {max_iter} iterations. Raise max_iter or tol."
    )


def _matched(A: Matrix, B: Matrix, scores: Matrix, pairs: Matrix) -> Matrix:
    """By out-neighbours. Two vertices with none match fully."""
    ours, theirs = A.reduce_rowwise(), B.reduce_rowwise()
    by_ours = A @ scores.mxm(B.T, "max_first")
    by_theirs = A.mxm(scores, "max_second") @ B.T
    sums = by_ours.ewise_mult(by_theirs, "min")
    shares = sums.apply(lambda total, u, v: total / np.maximum(ours[u], theirs[v]))
    return shares + pairs.apply(lambda _, u, v: ours.get(u, 0) + theirs.get(v, 0) == 0)
