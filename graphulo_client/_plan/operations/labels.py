"""Operations that move entries to other rows or columns."""

from dataclasses import dataclass

from graphulo_client._functions.relabeling import Operations
from graphulo_client._plan.operations.sizes import Bound, Size, Sizes
from graphulo_client._plan.operations.stage import Stage


@dataclass(frozen=True, eq=False)
class Diagonal(Stage):
    @property
    def summary(self) -> str:
        return "a diagonal"

    def size(self, source: Size, sizes: Sizes) -> Size:
        return _one_to_a_row(source)


@dataclass(frozen=True, eq=False)
class AsColumn(Stage):
    column: bytes

    @property
    def summary(self) -> str:
        return "a column"

    @property
    def is_cheap(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class OneHot(Stage):
    @property
    def summary(self) -> str:
        return "a column for each value"

    def size(self, source: Size, sizes: Sizes) -> Size:
        return _one_to_a_row(source)


@dataclass(frozen=True, eq=False)
class TransposeVector(Stage):
    """A vector as one row, or back, which keeps the order of the entries if one task does it."""

    is_sequential = True

    @property
    def summary(self) -> str:
        return "the transpose of a vector"

    def size(self, source: Size, sizes: Sizes) -> Size:
        return source.transposed

    def bound(self, source: Bound) -> Bound:
        return source._replace(rows=1 if source.rows > 1 else source.entries)


@dataclass(frozen=True, eq=False)
class TransposeMatrix(Stage):
    iterator = "TransposeIterator"
    shuffles = True

    @property
    def summary(self) -> str:
        return "the transpose"

    def size(self, source: Size, sizes: Sizes) -> Size:
        return source.transposed


@dataclass(frozen=True, eq=False)
class RelabelEntries(Stage):
    row: Operations
    column: Operations
    monoid: str

    iterator = "RelabelIterator"
    shuffles = True

    @property
    def summary(self) -> str:
        return "new labels"

    @property
    def combine(self) -> str:
        return self.monoid


def _one_to_a_row(vector: Size) -> Size:
    rows = vector.rows.labels
    return Size.even(rows, rows, rows)
