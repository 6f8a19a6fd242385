"""The lightest edges that keep a graph connected."""

import math

from graphulo_client._algebra import whole_algorithms
from graphulo_client._algebra.matrix import Matrix
from graphulo_client.algorithms import _graph
from graphulo_client.algorithms._command import UNWEIGHTED, command
from graphulo_client.algorithms._components import connected_components, within_groups


@command("Find a minimum spanning tree, or a forest of them.", weight=UNWEIGHTED)
def minimum_spanning_tree(A: Matrix, weight: str | None = "weight") -> Matrix:
    """Return the lightest edges that join each component, both ways and with their weights.

    Direction and self loops are ignored, and of two opposite edges the lighter counts. Weights may
    be zero or negative. Of equal edges, the one whose ends sort first is taken.

    Formula: every tree takes its lightest edge out, until none has one (Boruvka, 1926).

    Cost: at most log2(vertices) rounds, each over the rows whose lightest edge has been used up.

    >>> A = db.from_triples(list("aab"), list("bcc"), [1, 5, 2])
    >>> minimum_spanning_tree(A).select("triu").to_dict()
    {('a', 'b'): 1, ('b', 'c'): 2}
    """
    A = _graph.weights(A, weight, least=-math.inf)
    forest = whole_algorithms.spanning_forest(A)
    return _grow(A) if forest is None else forest


def _grow(A: Matrix) -> Matrix:
    """Ties are broken at random here, since labels have no number to compare."""
    edges = crossing = A.ewise_add(A.T, "min").select("offdiag").compute()
    member = _graph.vertices(edges).diag()
    everyone, forest = member, edges[[], :]
    while crossing.nnz:
        draws = crossing.select("triu").random()
        tied = (draws + draws.T).apply("identity", mask=_least_in_group(crossing, member))
        chosen = _least_in_group(tied.compute(), member).pattern()
        forest = (forest + edges.apply("identity", mask=chosen + chosen.T)).compute()
        member = connected_components(forest.pattern() + everyone).one_hot().compute()
        crossing = crossing.apply("identity", mask=~within_groups(crossing, member).S).compute()
    return forest


def _least_in_group(edges: Matrix, member: Matrix) -> Matrix:
    least = member.mxv(edges.reduce_rowwise("min").vxm(member, "min_first"), "min_second")
    return edges.select(lambda value, row, _: value == least[row])
