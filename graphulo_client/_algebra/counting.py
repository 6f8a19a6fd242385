"""How many entries the rows and the columns of a matrix have, counted in the servers."""

from graphulo_client._algebra import kernels
from graphulo_client._functions import operators, tracing
from graphulo_client._plan.execution.engine import Engine
from graphulo_client._plan.nodes import Node, Table
from graphulo_client._plan.optimizer.estimate import Axis, Size
from graphulo_client._plan.storage.stored import Stored


def size_of(engine: Engine, source: Table | Stored) -> Size:
    """One pass for each axis. Only vectors are kept, and no node of the caller's changes."""

    def total(vector: Node, term: tracing.Term) -> float:
        folded = kernels.fold(kernels.apply(vector, term), "all", operators.monoid.plus)
        return float(sum(engine.partial_scalars(folded)[1]))

    def along(axis: str) -> tuple[float, Axis]:
        counts = kernels.fold(kernels.pattern(Node(source)), axis, operators.monoid.plus)
        labels, count = engine.merged(counts).entries, tracing.VALUE * 1.0
        return total(counts, count), Axis(labels, total(counts, count * count))

    (entries, rows), (_, columns) = along("rows"), along("columns")
    return Size(entries, rows, columns)
