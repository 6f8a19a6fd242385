"""The inverse of a matrix, by multiplies alone."""

import math

from graphulo_client._algebra.matrix import Matrix
from graphulo_client.algorithms import _factors
from graphulo_client.algorithms._command import (
    command,
)
from graphulo_client.errors import InvalidArgumentError

_MOST_CONDITION = 1e12
_QUADRATIC = 0.25
"""A squared error below this falls fourfold or more in each round, until rounding stops it."""
_WORST_ERROR = 1e-3


@command("Invert a square matrix.", example="matrix.mtx")
def inverse(A: Matrix) -> Matrix:
    """Return the inverse of a square matrix. Its rows are A's columns, and its columns A's rows.

    A matrix that is singular, or whose condition number is past about 1e12, is refused.

    Formula (Newton-Schulz): start from A.T over the product of the largest absolute row and
    column sums, and repeat X = X + X @ (I - A @ X) until the error I - A @ X stops falling.

    Cost: two multiplies in each of about 2 * log2(condition number) + 6 rounds. An inverse is
    dense as a rule, so a round takes n ** 3 products: this suits some thousands of rows.

    >>> X = inverse(db.from_triples(["a", "a", "b"], ["x", "y", "y"], [2, 1, 4]))
    >>> {place: round(value, 9) for place, value in X.to_dict().items()}
    {('x', 'a'): 0.5, ('x', 'b'): -0.125, ('y', 'a'): 0.0, ('y', 'b'): 0.25}
    """
    A, unit, (rows, columns) = _factors.scaled(A, "inverse")
    if rows != columns:
        raise InvalidArgumentError(
            f"The matrix has entries in {rows:,} rows and {columns:,} columns, so it is singular "
            "or not square, and has no inverse. For a least-squares answer, use svd."
        )
    row_sums, column_sums = abs(A).reduce_rowwise(), abs(A).reduce_columnwise()
    identity = (row_sums.pattern() * 1.0).diag()
    X: Matrix = A.T / (row_sums.reduce_scalar("max") * column_sums.reduce_scalar("max"))
    before = math.inf
    for _ in range(math.ceil(math.log2(rows * _MOST_CONDITION**2)) + 6):
        residual = (identity - A @ X).compute()
        error = _factors.squared_norm(residual)
        if error == 0 or (before < _QUADRATIC and not error < before / 2):
            if error < _WORST_ERROR**2:
                return X / unit
            break
        X, before = X + X @ residual, error
    raise InvalidArgumentError(
        "The matrix is singular, or too nearly so to invert in 64-bit floats. Remove rows that "
        "depend on others, or add a small multiple of the identity."
    )
