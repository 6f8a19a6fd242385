"""Cores. Direction, weights and self loops are ignored."""

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms import _graph
from graphulo_client.algorithms._command import command
from graphulo_client.algorithms._common import require_integer, require_matrix, simple_undirected


@command("Give each vertex the largest k for which the k-core holds it.")
def core_number(A: Matrix) -> Vector:
    """Return for each vertex the largest k whose `k_core` holds it.

    Direction, weights and self loops are ignored.

    Formula: with k the least degree so far, give k to the vertices of degree k or less, and take
    their edges off the degrees of the rest. Repeat until none is left.

    Cost: a few steps on vectors for each round of peeling, of which a graph has some for each k.

    >>> core_number(db.from_triples(["a", "b", "c", "c"], ["b", "c", "a", "d"])).to_dict()
    {'a': 2, 'b': 2, 'c': 2, 'd': 1}
    """
    require_matrix(A)
    edges = simple_undirected(A := A.pattern().compute()).compute()
    degree = edges.reduce_rowwise()
    cores = _graph.vertices(A) * 0
    k = 0
    while degree.nnz:
        k = max(k, degree.reduce_scalar("min"))
        peeled = degree.select("<=", k).pattern()
        cores = (peeled * k + cores).compute()
        lost = peeled.vxm(edges, "plus_pair")
        degree = degree.select(">", k).apply(lambda d, v, lost=lost: d - lost.get(v, 0))
    return cores.named("core")


@command(
    "Find the largest subgraph whose vertices each have k or more neighbours in it.",
    example="friends -k 3",
    k="The default is the largest there is.",
)
def k_core(A: Matrix, k: int | None = None) -> Matrix:
    """Return the largest subgraph whose vertices each have k or more neighbours in it.

    Without k, it is the innermost core. Direction, weights and self loops are ignored. The result
    has a 1 for each edge, both ways.

    Cost: a pass over what is left for each round of peeling; without k, that of `core_number`.

    >>> k_core(db.from_triples(["a", "b", "c", "c"], ["b", "c", "a", "d"]), 2).shape
    (3, 3)
    """
    if k is not None:
        require_integer(k, "k", least=0)
    edges = simple_undirected(A)
    if k is None:
        cores = core_number(edges)
        innermost = cores.select("==", cores.reduce_scalar("max") or 0)
        return edges[innermost, innermost]
    while True:
        strong = edges.reduce_rowwise().select(">=", k)
        kept = edges[strong, strong]
        if kept.nnz == edges.nnz:
            return kept
        edges = kept
