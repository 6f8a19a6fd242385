"""Runs kernels on a matrix's index, in one task or in passes of one task on each server."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from graphulo_client._plan.failures import RAISE_THE_BUDGET, OutOfMemoryError
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.entries import Pattern
from graphulo_client._plan.operations.graphs import GraphKernel, NameVertices
from graphulo_client._plan.storage.index import Index
from graphulo_client._plan.storage.stored import Stored

if TYPE_CHECKING:
    from graphulo_client._algebra.matrix import Matrix
    from graphulo_client._algebra.vector import Vector

P = ParamSpec("P")
T = TypeVar("T")


class DeclinedError(Exception):
    """A kernel has no room in the servers, or has met input that it is not precise enough for."""


def or_none(run: Callable[P, T]) -> Callable[P, T | None]:
    """None tells the caller to work on blocks, which can be cut up to fit any budget."""

    @wraps(run)
    def unless_declined(*arguments: P.args, **keywords: P.kwargs) -> T | None:
        try:
            return run(*arguments, **keywords)
        except (DeclinedError, OutOfMemoryError):
            return None

    return unless_declined


def result_of(A: "Matrix") -> tuple[Stored, bool]:
    """What to index for a matrix, and whether its values count. A pattern is seldom copied."""
    operation, engine = A._node.operation, A._engine
    source = operation.source if isinstance(operation, Pattern) else None
    if source and not engine.results.get(A._node) and engine.results.get(source):
        return engine.merged(source), False
    stored = engine.merged(A._node)
    return stored, not stored.is_pattern


def is_indexed(A: "Matrix") -> bool:
    """Computes nothing."""
    operation, engine = A._node.operation, A._engine
    nodes = [A._node, operation.source] if isinstance(operation, Pattern) else [A._node]
    return any(engine.indexer.at_hand(each) for each in map(engine.results.get, nodes) if each)


@dataclass(frozen=True)
class Kernel:
    """One kind of kernel, placed on one matrix."""

    kind: type[GraphKernel]
    matrix: "Matrix"
    index: Index
    owners: tuple[int, ...]
    with_values: bool

    @staticmethod
    def on(A: "Matrix", kind: type[GraphKernel], *, both_ways: bool = False) -> "Kernel":
        stored, with_values = result_of(A)
        placed = A._engine.placer.place(kind, stored, with_values=with_values, both_ways=both_ways)
        if placed is None:
            raise DeclinedError
        return Kernel(kind, A, placed.index, placed.owners, with_values)

    @staticmethod
    def required(A: "Matrix", kind: type[GraphKernel], *, both_ways: bool = False) -> "Kernel":
        """For a kernel that has no counterpart on blocks. The matrix must not be empty."""
        try:
            return Kernel.on(A, kind, both_ways=both_ways)
        except DeclinedError:
            raise OutOfMemoryError(
                f"This algorithm keeps {kind.bytes_per_vertex} bytes for each of the graph's "
                f"{vertices(A).nnz:,} vertices in one tablet server, which has no room for them. "
                f"{RAISE_THE_BUDGET}, or take a part of the graph, such as its k_core."
            ) from None

    @property
    def is_spread(self) -> bool:
        return len(set(self.owners)) > 1

    def alone(self, kind: type[GraphKernel] | None = None) -> "Kernel":
        """For a last pass, in which one task takes all of the parts."""
        owners = self.owners[:1] * len(self.owners)
        return Kernel(kind or self.kind, self.matrix, self.index, owners, self.with_values)

    def run(self, source: "Vector | None" = None, **fields: Any) -> "Vector":
        given = Node.of(Stored("int64", [])) if source is None else source._node
        kernel = self.kind(given, Node.of(self.index.as_matrix()), owners=self.owners, **fields)
        stored = self.matrix._engine.run_kernel(kernel)
        if stored.notes.get("declined"):
            raise DeclinedError
        return as_vector(self.matrix, stored)

    def names(self, ids: "Vector | None") -> "Vector":
        return self.alone(NameVertices).run(ids)


def note(result: "Vector", name: str) -> int:
    """What the kernel that has just given this result counted."""
    return result._node.stored.notes.get(name, 0)


def as_vector(A: "Matrix", stored: Stored) -> "Vector":
    return A.reduce_rowwise()._with(Node.of(stored))


def vertices(A: "Matrix") -> "Vector":
    """A 1 for every label that is a row or a column. A matrix's are found once."""
    return as_vector(A, A._engine.indexer.vertices(result_of(A)[0]))
