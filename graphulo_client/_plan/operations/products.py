"""Matrix products, and the solvers that work on whole rows or graphs."""

import math
from dataclasses import dataclass, field, fields

from graphulo_client._functions.operators import FunctionSpec
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.entries import Triangle
from graphulo_client._plan.operations.sizes import Bound, Size, Sizes
from graphulo_client._plan.operations.stage import Stage


@dataclass(frozen=True, eq=False)
class Multiplication(Stage):
    """Row-wise, with the right operand broadcast to each server."""

    right: Node
    add: str
    function: FunctionSpec
    mask: Node | None = None
    complement: bool = False
    triangle: Triangle = "whole"
    at_least: int = 0
    """For a masked count: if not 0, gives a 1 where the count reaches this, and stops counting."""

    iterator = "TwoTableIterator"
    forms_products = True

    @property
    def summary(self) -> str:
        half = "" if self.triangle == "whole" else f", {self.triangle.replace('_', ' ')} triangle"
        enough = f", where it is {self.at_least} or more" if self.at_least else ""
        return f"the {self.add}_{self.function.name} product{half}{enough}"

    @property
    def broadcast_operands(self) -> list[Node]:
        return [self.right]


@dataclass(frozen=True, eq=False)
class MatrixProduct(Multiplication):
    @property
    def within(self) -> Node | None:
        """The mask, if the product has no entry outside it."""
        return None if self.complement else self.mask

    @property
    def combine(self) -> str:
        return self.add

    @property
    def can_grow(self) -> bool:
        return self.within is None

    def counted(self) -> "CountProducts":
        return CountProducts(
            **{each.name: getattr(self, each.name) for each in fields(Multiplication)}
        )

    def products(self, source: Size, sizes: Sizes) -> float:
        """Takes hubs to meet hubs."""
        right = sizes[self.right]
        products = min(
            math.sqrt(source.columns.squares * right.rows.squares),
            source.rows.labels * right.entries,
            source.entries * right.columns.labels,
        )
        return products if self.triangle == "whole" else products / 2

    def size(self, source: Size, sizes: Sizes) -> Size:
        if self.within:
            return sizes[self.within]
        columns = sizes[self.right].columns.labels
        return Size.even(self.products(source, sizes), source.rows.labels, columns)

    def bound(self, source: Bound) -> Bound:
        if self.within:
            return source._replace(entries=self.within.stored.entries)
        right = self.right.stored
        most = min(source.entries * right.longest_row, source.rows * right.most_columns)
        return source._replace(entries=most)


@dataclass(frozen=True, eq=False)
class ProductWithVector(MatrixProduct):
    """Its right operand is a vector, which only the rules need to know."""

    uses_matrix_values: bool = field(kw_only=True)

    def _sent_as(self) -> type:
        return MatrixProduct


@dataclass(frozen=True, eq=False)
class CountProducts(Multiplication):
    """For each row, how many products the multiply would form."""

    @property
    def combine(self) -> str:
        return "plus"

    def bound(self, source: Bound) -> Bound:
        return source._replace(entries=source.rows)


@dataclass(frozen=True, eq=False)
class KroneckerProduct(Stage):
    right: Node
    function: FunctionSpec
    separator: bytes

    iterator = "TwoTableIterator"
    shuffles = True

    @property
    def summary(self) -> str:
        return f"the Kronecker product with {self.function.name}"

    @property
    def broadcast_operands(self) -> list[Node]:
        return [self.right]

    @property
    def can_grow(self) -> bool:
        return True

    def products(self, source: Size, sizes: Sizes) -> float:
        return source.entries * sizes[self.right].entries

    def size(self, source: Size, sizes: Sizes) -> Size:
        right = sizes[self.right]
        rows = source.rows.labels * right.rows.labels
        columns = source.columns.labels * right.columns.labels
        return Size.even(self.products(source, sizes), rows, columns)

    def bound(self, source: Bound) -> Bound:
        return source._replace(entries=source.entries * self.right.stored.entries)


@dataclass(frozen=True, eq=False)
class GramMatrix(Stage):
    """The source's transpose times the right operand, or else times the source."""

    right: Node | None

    iterator = "TwoTableIterator"
    shuffles = True
    forms_products = True

    @property
    def summary(self) -> str:
        return "a Gram matrix"

    @property
    def combine(self) -> str:
        return "plus"

    def products(self, source: Size, sizes: Sizes) -> float:
        right = sizes[self.right] if self.right else source
        return math.sqrt(source.rows.squares * right.rows.squares)

    def size(self, source: Size, sizes: Sizes) -> Size:
        right = sizes[self.right] if self.right else source
        return Size.even(self.products(source, sizes), source.columns.labels, right.columns.labels)

    def bound(self, source: Bound) -> Bound:
        return Bound(0, 0)  # The servers refuse more than 1,024 columns.


@dataclass(frozen=True, eq=False)
class NonNegativeLeastSquares(Stage):
    gram: Node

    iterator = "TwoTableIterator"

    @property
    def summary(self) -> str:
        return "least squares"


@dataclass(frozen=True, eq=False)
class TrussNumbers(Stage):
    """From each edge's number of triangles."""

    is_sequential = True

    @property
    def summary(self) -> str:
        return "the truss numbers"
