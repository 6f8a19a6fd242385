"""Truncated singular value decomposition, and principal components."""

from typing import NamedTuple

import numpy as np

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms import _factors, _subspace
from graphulo_client.algorithms._common import require_iteration, require_seed
from graphulo_client.algorithms._factors import Small, by_column, scale_columns
from graphulo_client.algorithms._subspace import Operator
from graphulo_client.errors import InvalidArgumentError

_RESOLUTION = 1e-7
"""The method works with squares, in which rounding hides smaller shares of the largest value."""


class SVD(NamedTuple):
    U: Matrix
    s: Small
    Vt: Matrix


class PCA(NamedTuple):
    scores: Matrix
    """Each row's coordinates, under the columns 0 to k - 1."""
    components: Matrix
    """The axes, as the rows 0 to k - 1."""
    explained_variance: Small
    explained_variance_ratio: Small
    mean: Vector


def svd(A: Matrix, k: int, *, tol: float = 1e-6, max_iter: int = 100, seed: int = 0) -> SVD:
    """Return the k largest singular values, largest first, and their vectors.

    U has A's rows and Vt its columns, and the vectors are labelled 0 to k - 1. The entry of
    largest size in each row of Vt is positive. A value below 1e-7 of the largest comes out as 0,
    with no vectors. Each value is within `tol` of a true one, relatively, down to 1e-4 of the
    largest.

    Formula: the leading eigenvectors V of A.T @ A, or of A @ A.T if that is smaller, by
    Chebyshev-filtered subspace iteration on k + max(10, k / 2) vectors; then U = A @ V / s.

    Cost: some tens of products of A and its transpose with that many vectors, more where the
    values after the k-th are close to it. Only square matrices of that size reach the client.

    >>> A = db.from_triples(["a", "b", "b"], ["x", "y", "z"], [2, 3, 4])
    >>> U, s, Vt = svd(A, 2)
    >>> s.round(6).tolist(), round(Vt["0", "z"].reduce_scalar(), 6)
    ([5.0, 2.0], 0.8)
    """
    require_iteration(max_iter, tol)
    require_seed(seed)
    A, unit, shape = _factors.scaled(A, "SVD")
    _factors.require_components(k, shape)
    is_wide = shape[0] < shape[1]
    tall = A.T if is_wide else A
    images, values, vectors = _decompose(
        lambda X: tall @ X, tall, min(shape), k, tol=tol, max_iter=max_iter, seed=seed, noise=0
    )
    images = scale_columns(images, np.divide(1, values, out=np.zeros(k), where=values > 0))
    U, V = (vectors, images) if is_wide else (images, vectors)
    signs = _signs(V, values)
    return SVD(scale_columns(U, signs), values * unit, scale_columns(V, signs).T)


def pca(A: Matrix, k: int, *, tol: float = 1e-6, max_iter: int = 100, seed: int = 0) -> PCA:
    """Return the k principal components of A's rows, as scikit-learn's PCA defines them.

    An absent entry counts as 0, and only rows that have an entry are samples. The arguments,
    signs and precision are those of `svd`.

    Formula: the SVD of A less its column means, which is never formed: a product with X is
    A @ X less mean @ X in every row, so A stays sparse. Only columns that are over half full are
    centred outright.

    Cost: as for `svd`.

    >>> A = db.from_triples(list("aabbcc"), list("xyxyxy"), [0, 0, 3, 4, 6, 8])
    >>> found = pca(A, 1)
    >>> found.explained_variance.round(6).tolist(), round(found.scores["c", "0"].reduce_scalar())
    ([25.0], 5)
    """
    require_iteration(max_iter, tol)
    require_seed(seed)
    A, unit, (samples, features) = _factors.scaled(A, "PCA")
    _factors.require_components(k, (samples, features))
    if samples < 2:
        raise InvalidArgumentError("One row has no variance. PCA needs two rows or more.")
    A, shift = _shifted(A, samples)
    mean = (A.reduce_columnwise() / samples).compute()

    def centred_times(X: Matrix) -> Matrix:
        of_mean = mean @ X
        return (A @ X).apply(lambda v, row, column: v - of_mean.get(column, 0))

    offset = samples * (mean * mean).reduce_scalar()
    scores, values, V = _decompose(
        centred_times, A, features, k, tol=tol, max_iter=max_iter, seed=seed, noise=offset
    )
    # An absent entry is as far from the mean as the mean is from 0.
    present = _factors.squared_norm(A.apply(lambda v, row, column: v - mean[column]))
    absent = (samples - A.pattern().reduce_columnwise()) * mean * mean
    total = present + absent.reduce_scalar()
    signs = _signs(V, values)
    return PCA(
        scale_columns(scores, signs * unit),
        scale_columns(V, signs).T,
        (values * unit) ** 2 / (samples - 1),
        values**2 / (total or 1),
        ((mean + shift) * unit).named("mean"),
    )


def _shifted(A: Matrix, samples: int) -> tuple[Matrix, Vector]:
    """A less the mean of each column that is over half full, and those means.

    Only there can a mean dwarf the spread, as with times since 1970, and cancel its digits.
    """
    is_full = A.pattern().reduce_columnwise().select(">", samples / 2)
    shift = A.reduce_columnwise()[is_full] / samples
    if not shift.nnz:
        return A, shift
    each_row = A.pattern().reduce_rowwise("any").to_matrix()
    return (A - each_row @ shift.to_matrix().T).compute(), shift


def _decompose(
    times: Operator,
    A: Matrix,
    columns: int,
    k: int,
    *,
    tol: float,
    max_iter: int,
    seed: int,
    noise: float,
) -> tuple[Matrix, Small, Matrix]:
    """The images of the right singular vectors, their lengths, and the vectors."""
    size = min(columns, k + max(10, k // 2))
    start = _factors.random_columns(A.T, size, seed) - 0.5
    _, V = _subspace.converged(
        lambda X: A.T @ times(X), start, size, k, tol=tol, max_iter=max_iter, noise=noise
    )
    images = times(V).compute()
    squares = by_column(images.apply(lambda v: v * v), "plus", k)
    squares[squares < _RESOLUTION**2 * (squares[0] + noise * _RESOLUTION)] = 0
    # Rounding must not put equal values out of order.
    return images, np.minimum.accumulate(np.sqrt(squares)), V


def _signs(V: Matrix, values: Small) -> Small:
    """Makes each vector's largest entry positive, and is 0 where there is no vector."""
    highest, lowest = (by_column(V.compute(), op, len(values)) for op in ("max", "min"))
    return np.where(highest >= -lowest, 1.0, -1.0) * (values > 0)
