"""Folds with a monoid."""

from dataclasses import dataclass

from graphulo_client._functions.operators import monoid
from graphulo_client._plan.operations.sizes import Bound, Size, Sizes
from graphulo_client._plan.operations.stage import Stage


@dataclass(frozen=True, eq=False)
class Reduction(Stage):
    monoid: str

    iterator = "ReduceIterator"

    @property
    def combine(self) -> str:
        return self.monoid

    def bound(self, source: Bound) -> Bound:
        return Bound(0, 0)  # A vector is never worth refusing.


@dataclass(frozen=True, eq=False)
class ReduceRows(Reduction):
    @property
    def summary(self) -> str:
        return f"the {self.monoid} of each of the rows"

    def size(self, source: Size, sizes: Sizes) -> Size:
        return Size.even(source.rows.labels, source.rows.labels, 1)


@dataclass(frozen=True, eq=False)
class ReduceColumns(Reduction):
    shuffles = True

    @property
    def summary(self) -> str:
        return f"the {self.monoid} of each of the columns"

    def size(self, source: Size, sizes: Sizes) -> Size:
        return Size.even(source.columns.labels, source.columns.labels, 1)


@dataclass(frozen=True, eq=False)
class ReduceAll(Reduction):
    """Each task gives one part, which the client folds if it knows the monoid."""

    @property
    def summary(self) -> str:
        return f"the {self.monoid} of all entries"

    @property
    def ends_step(self) -> bool:
        return self.monoid not in monoid._members

    def size(self, source: Size, sizes: Sizes) -> Size:
        return Size.even(1, 1, 1)
