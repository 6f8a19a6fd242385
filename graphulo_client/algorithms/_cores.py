"""Cores. Direction, weights and self loops are ignored."""

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms._command import command
from graphulo_client.algorithms._common import require_integer, require_matrix, simple_undirected


@command("Give each vertex the largest k for which the k-core holds it.")
def core_number(A: Matrix) -> Vector:
    """Return for each vertex the largest k whose `k_core` holds it.

    Direction, weights and self loops are ignored.

    Formula: with k the least degree so far, give k to the vertices of degree k or less, and take
    their edges off the degrees of the rest. Repeat until none is left.

    Cost: that of `Matrix.peel`, which is one pass over a graph that fits in a server's memory.

    >>> core_number(db.from_triples(["a", "b", "c", "c"], ["b", "c", "a", "d"])).to_dict()
    {'a': 2, 'b': 2, 'c': 2, 'd': 1}
    """
    require_matrix(A)
    return A.peel(directed=False).named("core")


@command(
    "Find the largest subgraph whose vertices each have k or more neighbours in it.",
    example="friends -k 3",
    k="The default is the largest there is.",
)
def k_core(A: Matrix, k: int | None = None) -> Matrix:
    """Return the largest subgraph whose vertices each have k or more neighbours in it.

    Without k, it is the innermost core. Direction, weights and self loops are ignored. The result
    has a 1 for each edge, both ways.

    Cost: that of `core_number`, and a pass over the edges.

    >>> k_core(db.from_triples(["a", "b", "c", "c"], ["b", "c", "a", "d"]), 2).shape
    (3, 3)
    """
    if k is not None:
        require_integer(k, "k", least=0)
    require_matrix(A)
    cores = core_number(A := A.pattern())
    inner = cores.select(">=", (cores.reduce_scalar("max") or 0) if k is None else k)
    return simple_undirected(A[inner, inner])
