"""Picks the way to multiply that reads least."""

from graphulo_client._algebra import kernels
from graphulo_client._algebra.kernels import Masking
from graphulo_client._functions import tracing
from graphulo_client._functions.operators import Semiring
from graphulo_client._plan.nodes import Node, Table
from graphulo_client._plan.storage.stored import Stored

_MOST_ENTRIES_HELD = 4_000_000
"""Up to here, one task on a matrix in memory beats many that each read a part."""


def matrix_vector(
    matrix: Node, transposed: Node | None, vector: Node, semiring: Semiring, mask: Masking | None
) -> Node:
    if transposed and is_handier(transposed, matrix):
        return vector_matrix(vector, transposed, semiring, mask, matrix_first=True)
    return kernels.multiply(matrix, vector, semiring, mask)


def vector_matrix(
    vector: Node,
    matrix: Node,
    semiring: Semiring,
    mask: Masking | None,
    *,
    matrix_first: bool = False,
) -> Node:
    """Scales the rows that the vector has, the only ones read, and folds the columns.

    A small intermediate is instead held in a server's memory from one product to the next.
    """
    multiply = semiring.multiply
    # A mask comes last there, which would not keep an unwanted entry from overflowing.
    if _is_small(matrix) and not matrix_first and (mask is None or multiply.name == "pair"):
        product = kernels.multiply(kernels.flip(vector), matrix, semiring, None)
        return kernels.masked(kernels.flip(product), mask)
    uses_first, uses_second = multiply._uses_operands
    if not (uses_first if matrix_first else uses_second):
        matrix = kernels.pattern(matrix)
    rows = kernels.in_rows_of(matrix, vector)
    if mask is not None:
        wanted = tracing.COLUMN._is_in(mask.node)
        rows = kernels.select(rows, ~wanted if mask.complement else wanted)
    uses_vector = uses_second if matrix_first else uses_first
    factor = tracing.ROW._look_up(vector, 0) if uses_vector else tracing.as_term(1)
    operands = (tracing.VALUE, factor) if matrix_first else (factor, tracing.VALUE)
    products = kernels.apply(rows, multiply._term(*operands))
    return kernels.fold(products, "columns", semiring.add)


def _is_small(matrix: Node) -> bool:
    state = matrix.state
    return isinstance(state, Stored) and state.type != "text" and state.entries < _MOST_ENTRIES_HELD


def is_handier(transposed: Node, matrix: Node) -> bool:
    """Whether a few columns are better had as rows of the transpose."""
    return isinstance(transposed.state, Table | Stored) and not isinstance(matrix.state, Stored)
