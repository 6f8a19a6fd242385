"""Operations on two matrices that match entries by row and column."""

from dataclasses import dataclass

from graphulo_client._functions.operators import FunctionSpec
from graphulo_client._functions.tracing import Instructions
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.sizes import Axis, Bound, Size, Sizes
from graphulo_client._plan.operations.stage import Stage


@dataclass(frozen=True, eq=False)
class ElementWise(Stage):
    right: Node
    function: FunctionSpec

    iterator = "TwoTableIterator"

    @property
    def aligned_operands(self) -> list[Node]:
        return [self.right]


@dataclass(frozen=True, eq=False)
class EitherEntry(ElementWise):
    def size(self, source: Size, sizes: Sizes) -> Size:
        """Takes the two to overlap."""
        right = sizes[self.right]
        axes = (source.rows, right.rows), (source.columns, right.columns)
        larger = (Axis(*map(max, one, other)) for one, other in axes)
        return Size(max(source.entries, right.entries), *larger)

    def bound(self, source: Bound) -> Bound:
        right = self.right.stored
        return Bound(source.entries + right.entries, source.rows + right.rows)


@dataclass(frozen=True, eq=False)
class Union(EitherEntry):
    map_right: Instructions | None = None
    """A function to apply to the right operand as it is read."""

    @property
    def summary(self) -> str:
        mapped = " and a function of the right" if self.map_right else ""
        return f"the union with {self.function.name}{mapped}"


@dataclass(frozen=True, eq=False)
class ZeroFilledUnion(EitherEntry):
    @property
    def summary(self) -> str:
        return f"the zero filled union with {self.function.name}"


@dataclass(frozen=True, eq=False)
class Intersection(ElementWise):
    @property
    def summary(self) -> str:
        return f"the intersection with {self.function.name}"

    def bound(self, source: Bound) -> Bound:
        return source._replace(entries=min(source.entries, self.right.stored.entries))


@dataclass(frozen=True, eq=False)
class ApplyMask(Stage):
    mask: Node
    complement: bool

    iterator = "TwoTableIterator"

    @property
    def summary(self) -> str:
        return f"the entries {'outside' if self.complement else 'under'} a mask"

    @property
    def aligned_operands(self) -> list[Node]:
        return [self.mask]

    def bound(self, source: Bound) -> Bound:
        if self.complement:
            return source
        return source._replace(entries=min(source.entries, self.mask.stored.entries))
