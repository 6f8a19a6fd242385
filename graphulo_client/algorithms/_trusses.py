"""The truss on an incidence matrix, and every truss at once."""

from graphulo_client._algebra.graph_kernels import TrussPeeling
from graphulo_client._algebra.matrix import Matrix
from graphulo_client.algorithms._command import command
from graphulo_client.algorithms._common import (
    require_integer,
    require_matrix,
    simple_undirected,
    some_label,
)
from graphulo_client.errors import InvalidArgumentError


def k_truss_incidence(E: Matrix, k: int) -> Matrix:
    """Return the rows of an incidence matrix whose edges are in the k-truss; see `k_truss`.

    E has a row for each edge and a column for each vertex, as from `to_incidence` without
    prefixes. Signs, weights and self loops are ignored, parallel edges stay or go together, and
    hyper-edges are refused. The result has a 1 under both ends of each edge.

    Formula (Gadepally et al., 2015, Algorithm 1): with A = E.T @ E off its diagonal, an edge's
    support is the number of 2s in its row of R = E @ A. Remove the edges X whose support is below
    k - 2, subtract E @ (X.T @ X off its diagonal) from what is left of R, and repeat.

    Cost: one multiply of sum(degree ** 2) products, then in each round only those of the edges
    removed. Entries of R only fall, so just its 2s are stored: three for each triangle.

    >>> E = db.from_triples([1, 1, 2, 2, 3, 3, 4, 4], list("abbccacd"))
    >>> k_truss_incidence(E, 3).reduce_rowwise().to_dict()
    {'1': 2, '2': 2, '3': 2}
    """
    require_matrix(E)
    require_integer(k, "k", least=0)
    E = E.pattern()
    ends = E.reduce_rowwise()
    E = E[ends.select("==", 2), :]
    size = E.nnz
    if (edge := some_label(ends.select(">", 2))) is not None:
        raise InvalidArgumentError(
            f"The row {edge!r} has {ends[edge]} entries, and an edge has two ends. For an "
            "adjacency matrix use k_truss, or to_incidence(A, oriented=False) first."
        )
    if k <= 2:
        return E
    R = E.mxm(_adjacency(E), "plus_pair").select("==", 2)
    while True:
        strong = R.pattern().reduce_rowwise().select(">=", k - 2)
        kept = E[strong, :]
        if kept.nnz == size:
            return kept
        removed = E.apply("identity", mask=~kept.S)
        R = R[strong, :]
        R = (R - kept.mxm(_adjacency(removed), "plus_pair", mask=R)).select("==", 2)
        E, size = kept, kept.nnz


def _adjacency(E: Matrix) -> Matrix:
    return E.T.mxm(E, "any_pair").select("offdiag")


@command("Give each edge the largest k for which the k-truss holds it.")
def truss_decomposition(A: Matrix) -> Matrix:
    """Return each edge's truss number: the largest k for which the k-truss holds it.

    Direction, weights and self loops are ignored. Each edge appears both ways, and one in no
    triangle has the number 2. Selecting the numbers of k or more gives the k-truss.

    Formula: the supports are ``E @ E`` masked by the edges E. A truss whose least support is s is
    the (s + 2)-truss. Dropping the edges with that support, and peeling, gives the next truss.

    Cost: one masked multiply, and then one task peels the edges in a tablet server's memory. Until
    what is left fits there, each round of peeling is another masked multiply.

    >>> A = db.from_triples(["a", "b", "c", "c"], ["b", "c", "a", "d"])
    >>> truss_decomposition(A).select("triu").to_dict()
    {('a', 'b'): 3, ('a', 'c'): 3, ('b', 'c'): 3, ('c', 'd'): 2}
    """
    edges = simple_undirected(A)
    numbers = edges * 2
    support = edges.mxm(edges, "plus_pair", mask=edges)
    peeling = TrussPeeling()
    while support.nnz:
        if (rest := peeling.numbers(support)) is not None:
            return numbers.ewise_add(rest, "second")
        least = support.reduce_scalar("min")
        numbers = numbers.ewise_add(support, lambda _, __, k=least + 2: k).compute()
        support = _peel(support.select(">", least), least)
    return numbers


def _peel(edges: Matrix, least: int) -> Matrix:
    """The supports in the largest subgraph in which all exceed `least`. A round is one step."""
    while size := edges.nnz:
        edges = edges.mxm(edges, "plus_pair", mask=edges).select(">", least)
        if edges.nnz == size:
            break
    return edges
