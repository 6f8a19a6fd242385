"""Extracting and assigning: the entries of a node at some rows and columns."""

from dataclasses import dataclass

import pyarrow as pa

from graphulo_client._algebra import indexing, inputs
from graphulo_client._functions import operators, tracing
from graphulo_client._functions.operators import BinaryOp
from graphulo_client._labels import to_bytes
from graphulo_client._plan import build
from graphulo_client._plan.build import Masking
from graphulo_client._plan.execution.engine import Engine
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.entries import (
    FillText,
)
from graphulo_client._plan.operations.labels import (
    TransposeMatrix,
)
from graphulo_client._plan.operations.reductions import (
    ReduceColumns,
    ReduceRows,
    Reduction,
)
from graphulo_client._plan.upload.writing import upload
from graphulo_client._plan.wire import LabelRange

_MOST_RANGES_IN_OPTIONS = 1000
"""A longer list of labels goes through the work table, since iterator options are logged."""


@dataclass(frozen=True)
class Axis:
    """Some rows or columns: spans of labels, or those that a vector has."""

    ranges: list[LabelRange]
    vector: Node | None = None
    listed: list[bytes] | None = None

    @staticmethod
    def of(engine: Engine, index: object) -> "Axis":
        if isinstance(index, Node):
            return Axis(indexing.EVERYTHING, index)
        index = list(index) if hasattr(index, "__next__") else index  # type: ignore[call-overload]
        ranges, listed = indexing.ranges_of(index), indexing.listed_labels(index)
        if listed is not None and len(ranges) > _MOST_RANGES_IN_OPTIONS:
            return Axis(indexing.EVERYTHING, _vector_of(engine, listed))
        return Axis(ranges, listed=listed)

    @property
    def is_everything(self) -> bool:
        return self.vector is None and self.ranges == indexing.EVERYTHING


def extract(source: Node, rows: Axis, columns: Axis) -> Node:
    if rows.vector is not None:
        source = build.in_rows_of(source, rows.vector)
    if not rows.ranges == columns.ranges == indexing.EVERYTHING:
        source = build.extract(source, rows.ranges, columns.ranges)
    if columns.vector is not None:
        source = build.select(source, tracing.COLUMN._is_in(columns.vector))
    return source


def assign(
    engine: Engine,
    target: Node,
    value: object,
    region: tuple[Axis, Axis],
    accumulate: BinaryOp | None,
    mask: Masking,
) -> Node:
    if not isinstance(value, Node):
        places = (
            mask.node
            if mask.node and not mask.complement
            else _every_place(engine, target, *region)
        )
        if isinstance(value, str | bytes):
            value = Node(FillText(places, to_bytes(value)))
        else:
            value = build.apply(places, tracing.as_term(value))
    new = build.masked(extract(value, *region), mask)
    if accumulate is not None:
        return build.union(target, new, accumulate)
    old = build.masked(extract(target, *region), mask)
    untouched = build.masked(target, Masking(old, complement=True))
    return build.union(untouched, new, operators.binary.second)


def _every_place(engine: Engine, target: Node, rows: Axis, columns: Axis) -> Node:
    """A span of labels stands for those of the target's that lie in it."""

    def labels(axis: Axis, reduction: type[Reduction]) -> Node:
        if axis.vector is not None:
            return axis.vector
        if axis.listed is not None:
            return _vector_of(engine, axis.listed)
        own = build.labels_of(target, reduction)
        return build.extract(own, axis.ranges, indexing.EVERYTHING)

    across = Node(TransposeMatrix(labels(columns, ReduceColumns)))
    return build.multiply(labels(rows, ReduceRows), across, operators.semiring.any_pair)


def _vector_of(engine: Engine, labels: list[bytes]) -> Node:
    unnamed = pa.repeat("", len(labels))
    return Node.of(upload(engine.work, inputs.from_triples(labels, unnamed, 1), "any"))
