"""Operations that no iterator runs. A rule picks a way for each, from what is known by then."""

from dataclasses import dataclass

from graphulo_client._functions.operators import FunctionSpec
from graphulo_client._functions.tracing import Instructions
from graphulo_client._plan.nodes import Node, Operation


@dataclass(frozen=True, eq=False)
class VectorProduct(Operation):
    """A vector times a matrix."""

    vector: Node
    matrix: Node
    add: str
    function: FunctionSpec
    expression: Instructions
    """The same function, of an entry's value and of the vector's under its row."""
    vectors: tuple[Node, ...]
    """The vector, if the expression uses its values."""
    uses_matrix_values: bool
    mask: Node | None
    complement: bool
    only_by_rows: bool
    """Set where the matrix stands for its transpose, and the function's operands are swapped."""


@dataclass(frozen=True, eq=False)
class EitherSide(Operation):
    """A few columns of a matrix, or else the same as rows of its transpose."""

    matrix: Node
    transpose: Node
    from_matrix: Node
    from_transpose: Node


@dataclass(frozen=True, eq=False)
class Merged(Operation):
    """Its source as one ascending sequence of runs, for a matrix that will be read often."""

    source: Node
