"""The one kernel that is no linear algebra: truss numbers, an edge at a time."""

from graphulo_client._algebra import kernels
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._plan.failures import OutOfMemoryError


def truss_numbers(supports: Matrix) -> Matrix | None:
    """From each edge's triangles, or None if the graph is past a tablet server's budget."""
    try:
        return Matrix(supports._engine, kernels.peel(supports.compute()._node)).compute()
    except OutOfMemoryError:
        return None
