"""The distances between all pairs of vertices."""

import math

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms import _distances, _graph
from graphulo_client.algorithms._command import (
    HOPS,
    MAX_ENTRIES,
    command,
    vertex_list,
)
from graphulo_client.algorithms._common import require_integer
from graphulo_client.algorithms._components import connected_components
from graphulo_client.algorithms._graph import Vertices
from graphulo_client.errors import InvalidArgumentError

MAX_PAIRS = 100_000_000


@command(
    "Find the distances between all pairs, in a dense graph.", weight=HOPS, max_entries=MAX_ENTRIES
)
def floyd_warshall(
    A: Matrix, weight: str | None = "weight", *, max_entries: int = MAX_PAIRS
) -> Matrix:
    """Return the distance between each two vertices that a path joins.

    It refuses a graph whose components have more than `max_entries` pairs, or a negative cycle.

    Formula: the closure that Floyd and Warshall compute a vertex at a time, here by squaring:
    D = D min.plus D, from A with a zero diagonal, until it stops changing.

    Cost: n ** 3 products for each doubling of the hops. For a sparse graph, `johnson` does less.

    >>> floyd_warshall(db.from_triples(["a", "b"], ["b", "c"], [2, -1]))["a", :].to_dict()
    {('a', 'a'): 0, ('a', 'b'): 2, ('a', 'c'): 1}
    """
    A, everyone = _for_all_pairs(A, None, weight, max_entries)
    D = A.ewise_add(everyone.diag() * 0, "min")
    # With floats, the order of a sum's terms could go on shaving off last digits.
    for _ in range(everyone.nnz.bit_length()):
        before, D = D, D.mxm(D, "min_plus")
        if D.nnz == before.nnz and not D.ewise_mult(before, "lt").reduce_scalar():
            break
    return D


@command(
    "Find the distances between all pairs, in a sparse graph.",
    sources=vertex_list("--source", "Only from these vertices."),
    weight=HOPS,
    max_entries=MAX_ENTRIES,
)
def johnson(
    A: Matrix,
    weight: str | None = "weight",
    *,
    sources: Vertices | None = None,
    max_entries: int = MAX_PAIRS,
) -> Matrix:
    """Return the distances from every vertex, or from the `sources`, in a sparse graph.

    It refuses a result that could have more than `max_entries`, or a negative cycle.

    Formula: as in Johnson's method, one Bellman-Ford from all vertices rules out negative cycles.
    In place of Dijkstra's sequential searches, all sources then relax together, which needs no
    reweighting: D = min(D, F min.plus A), where F holds the distances that last fell.

    Cost: about nnz products for each source, in four steps for each hop of the longest path.

    >>> johnson(db.from_triples(["a", "b"], ["b", "c"], [2, -1]), sources="b").to_dict()
    {('b', 'b'): 0, ('b', 'c'): -1}
    """
    return _distances.from_each(*_for_all_pairs(A, sources, weight, max_entries))


def _for_all_pairs(
    A: Matrix, sources: Vertices | None, weight: str | None, max_entries: int
) -> tuple[Matrix, Vector]:
    require_integer(max_entries, "max_entries", least=1)
    A = _graph.weights(A, weight, least=-math.inf)
    everyone = _graph.vertices(A)
    starts = everyone if sources is None else _graph.start_vertices(A, sources)
    if starts.nnz * everyone.nnz > max_entries:
        member = connected_components(A).one_hot()
        pairs = (member.reduce_columnwise() * 1.0 * (starts @ member)).reduce_scalar()
        if pairs > max_entries:
            raise InvalidArgumentError(
                f"The result could have {pairs:,.0f} entries, and the limit is {max_entries:,}. "
                "Raise max_entries (--max-entries), or give johnson some sources."
            )
    if (A.reduce_scalar("min") or 0) < 0:
        _distances.from_nearest(A, starts)
    return A, starts
