"""Rules that choose how a vector meets a matrix: in memory, by pull or push, by seek or scan."""

from dataclasses import replace

from graphulo_client._functions.operators import FunctionSpec
from graphulo_client._functions.tracing import COLUMN
from graphulo_client._plan import build
from graphulo_client._plan.build import Masking
from graphulo_client._plan.nodes import Node, Operation, Same
from graphulo_client._plan.operations.choices import EitherSide, Merged, VectorProduct
from graphulo_client._plan.operations.entries import (
    MapEntries,
    Pattern,
    SelectRowsOf,
)
from graphulo_client._plan.operations.labels import TransposeMatrix, TransposeVector
from graphulo_client._plan.operations.products import MatrixProduct
from graphulo_client._plan.operations.reductions import ReduceColumns
from graphulo_client._plan.operations.sources import ReadTable
from graphulo_client._plan.optimizer import cost
from graphulo_client._plan.optimizer.rules.indexed import snapshot_of
from graphulo_client._plan.optimizer.rules.rule import Facts, rule

_WITH_OPERANDS_SWAPPED = {"first": "second", "second": "first"} | {
    name: name for name in ("times", "plus", "min", "max", "pair")
}


@rule(EitherSide)
def read_columns_as_rows_of_the_transpose(either: EitherSide, facts: Facts) -> Operation:
    is_at_hand = isinstance(facts.pending(either.transpose), ReadTable | None)
    is_better = is_at_hand and facts.pending(either.matrix) is not None
    is_better |= snapshot_of(either.transpose, facts) is not None
    return Same(either.from_transpose if is_better else either.from_matrix)


@rule(VectorProduct)
def ignore_an_unused_pattern(product: VectorProduct, facts: Facts) -> Operation | None:
    """A product that reads no values can use a stored matrix, and spare a copy of its pattern."""
    pattern = facts.pending(product.matrix)
    if product.uses_matrix_values or not isinstance(pattern, Pattern):
        return None
    matrix = None if facts.pending(pattern.source) else facts.stored(pattern.source)
    return replace(product, matrix=pattern.source) if matrix and matrix.type != "text" else None


@rule(VectorProduct, "multiplies in one server's memory if {} is small")
def multiply_in_memory(product: VectorProduct, facts: Facts) -> Operation | None:
    """The matrix stays decoded from one product to the next, and several can share a step."""
    # The mask comes last here, which would not keep an unwanted entry from overflowing.
    if product.only_by_rows or (product.mask and product.function.name != "pair"):
        return None
    matrix = facts.stored(product.matrix)
    if not matrix or matrix.type == "text" or matrix.entries >= cost.MOST_ENTRIES_IN_ONE_TASK:
        return None
    row = Node(TransposeVector(product.vector))
    result = Node(MatrixProduct(row, product.matrix, product.add, product.function))
    mask = Masking(product.mask, product.complement)
    return build.masked(Node(TransposeVector(result)), mask).operation


@rule(VectorProduct, "pulls along the rows of the transpose if {} is large or dense enough")
def pull(product: VectorProduct, facts: Facts) -> Operation | None:
    """Each task keeps its rows of the transpose decoded, and no output has to be shuffled."""
    swapped = _WITH_OPERANDS_SWAPPED.get(product.function.name)
    if product.only_by_rows or swapped is None:
        return None
    matrix = facts.stored(product.matrix)
    if not matrix or matrix.type == "text" or matrix.entries < cost.MOST_ENTRIES_IN_ONE_TASK:
        return None
    history = facts.history(product.matrix)
    transpose = product.matrix if matrix.is_symmetric else history.transpose
    # With the transpose at hand, a vector that is still to be computed is not worth waiting for.
    if transpose is None or facts.pending(product.vector) is None:
        vector = facts.stored(product.vector)
        if vector is None or not cost.is_dense(vector, matrix):
            return None
    if transpose is None:
        history.dense_vectors.add(product.vector)
        if len(history.dense_vectors) < cost.DENSE_PRODUCTS_TO_TRANSPOSE:
            return None
        transpose = history.transpose = Node(Merged(Node(TransposeMatrix(Node.of(matrix)))))
    mask = product.mask, product.complement
    return MatrixProduct(transpose, product.vector, product.add, FunctionSpec(swapped), *mask)


@rule(VectorProduct)
def push(product: VectorProduct, facts: Facts) -> Operation:
    """Scales the rows that the vector has, the only ones read, and folds the columns."""
    matrix = product.matrix if product.uses_matrix_values else build.pattern(product.matrix)
    rows = build.in_rows_of(matrix, product.vector)
    if product.mask is not None:
        wanted = COLUMN._is_in(product.mask)
        rows = build.select(rows, ~wanted if product.complement else wanted)
    return ReduceColumns(Node(MapEntries(rows, product.expression, product.vectors)), product.add)


@rule(SelectRowsOf, "reads the whole table instead, and keeps it, if {} has many labels")
def scan_instead_of_seeking(rows: SelectRowsOf, facts: Facts) -> Operation | None:
    source = facts.pending(rows.source)
    if isinstance(source, Pattern):
        source = facts.pending(source.source)
    if rows.scans or not isinstance(source, ReadTable):
        return None
    history, most = facts.history(rows.source), cost.MOST_SEEKS
    if history.is_searched_to_the_end:
        most = cost.WIDE_SEARCH if history.seeks <= cost.DEEP_SEARCH else 0
    vector = facts.stored(rows.vectors[0])
    return replace(rows, scans=True) if vector and vector.entries > most else None
