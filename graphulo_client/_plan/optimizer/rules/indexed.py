"""Rules that use a matrix's index, or have one made."""

from graphulo_client._plan.nodes import Node, Operation, Same
from graphulo_client._plan.operations.choices import VectorProduct
from graphulo_client._plan.operations.entries import Pattern
from graphulo_client._plan.operations.graphs import IndexedProduct
from graphulo_client._plan.operations.labels import TransposeMatrix
from graphulo_client._plan.operations.products import ProductWithVector
from graphulo_client._plan.optimizer import cost
from graphulo_client._plan.optimizer.rules.rule import Facts, rule
from graphulo_client._plan.storage.index import Index
from graphulo_client._plan.storage.stored import Stored


@rule(Pattern)
def a_snapshot_has_its_pattern(pattern: Pattern, facts: Facts) -> Operation | None:
    index = snapshot_of(pattern.source, facts)
    return Same(Node.of(index.pattern().as_matrix())) if index else None


@rule(TransposeMatrix)
def a_snapshot_has_its_transpose(transpose: TransposeMatrix, facts: Facts) -> Operation | None:
    index = snapshot_of(transpose.source, facts)
    return Same(Node.of(index.transposed().as_matrix())) if index else None


@rule(VectorProduct)
def multiply_by_ids(product: VectorProduct, facts: Facts) -> Operation | None:
    """The tiles stay on their servers, and only the vector's labels have to be looked up."""
    if not _repays_an_index(product.matrix, product.vector, facts):
        return None
    return IndexedProduct(
        product.vector,
        product.matrix,
        product.add,
        product.function,
        with_values=product.uses_matrix_values,
        matrix_first=product.only_by_rows,
        of_transpose=False,
        mask=product.mask,
        complement=product.complement,
    )


@rule(ProductWithVector)
def multiply_rows_by_ids(product: ProductWithVector, facts: Facts) -> Operation | None:
    if not _repays_an_index(product.source, product.right, facts):
        return None
    return IndexedProduct(
        product.right,
        product.source,
        product.add,
        product.function,
        with_values=product.uses_matrix_values,
        matrix_first=True,
        of_transpose=True,
        mask=product.mask,
        complement=product.complement,
    )


def snapshot_of(node: Node, facts: Facts) -> Index | None:
    stored = _at_hand(node, facts)
    return stored.index if stored else None


def _repays_an_index(matrix: Node, vector: Node, facts: Facts) -> bool:
    stored = _at_hand(matrix, facts)
    history = facts.history(matrix)
    history.vectors.add(vector)
    if not (facts.may_index and stored and stored.type != "text"):
        return False
    is_looped = len(history.vectors) >= cost.PRODUCTS_TO_INDEX
    return facts.is_indexed(stored) or (is_looped and stored.entries >= cost.ENTRIES_TO_INDEX)


def _at_hand(node: Node, facts: Facts) -> Stored | None:
    """A matrix that is still to be computed is no snapshot and in no loop, so no rule waits."""
    return None if facts.pending(node) else facts.stored(node)
