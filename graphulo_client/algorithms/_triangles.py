"""The triangles at each vertex. Weights and self loops are ignored."""

from typing import Literal

from graphulo_client._algebra import whole_algorithms
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms import _graph
from graphulo_client.algorithms._command import (
    command,
)
from graphulo_client.algorithms._common import require_choice, require_matrix, simple_undirected


@command("Count the triangles at each vertex.")
def triangles(A: Matrix) -> Vector:
    """Return the number of triangles at each vertex. Direction, weights and self loops are ignored.

    Formula: half of each row's sum in E @ E, masked by the edges E.

    Cost: about that of `triangle_count`. A graph past the memory budget takes a masked multiply.

    >>> triangles(db.from_triples(["a", "b", "c", "c"], ["b", "c", "a", "d"])).to_dict()
    {'a': 1, 'b': 1, 'c': 1, 'd': 0}
    """
    require_matrix(A)
    if (found := whole_algorithms.triangles(A := A.pattern(), "triangles")) is not None:
        return found.named("triangles")
    edges = simple_undirected(A.compute())
    twice = edges.mxm(edges, "plus_pair", mask=edges).reduce_rowwise()
    return _graph.filled(twice.apply("floordiv", 2), _graph.vertices(A)).named("triangles")


@command(
    "Give each vertex the share of its possible triangles that exist.",
    definition="Whose, for a directed graph.",
)
def clustering(
    A: Matrix, *, definition: Literal["networkx", "graphalytics"] = "networkx"
) -> Vector:
    """Return the share of each vertex's possible triangles that exist, ignoring weights and loops.

    The definitions differ only for a directed graph. NetworkX's (Fagiolo, 2007) counts triangles
    of every orientation. Graphalytics' counts the edges among a vertex's in- and out-neighbours.

    Formula: with S = A + A.T, d its row sums and b the edges that go both ways, the diagonal of
    S @ S @ S over 2 (d (d - 1) - 2 b). Graphalytics', with E the pattern of S and d its row sums,
    is the diagonal of E @ A @ E over d (d - 1).

    Cost: that of `triangles`.

    >>> A = db.from_triples(list("abcc"), list("bcad"))
    >>> clustering(A + A.T)[["a", "d"]].to_dict()
    {'a': 1.0, 'd': 0.0}
    """
    require_matrix(A)
    require_choice(definition, "definition", ("networkx", "graphalytics"))
    if (found := whole_algorithms.triangles(A := A.pattern(), definition)) is not None:
        return found.named("clustering")
    edges = A.compute().select("offdiag")
    S = edges + edges.T
    if definition == "networkx":
        closed = (S.mxm(S, mask=S) * S).reduce_rowwise()
        d = S.reduce_rowwise()
        possible = 2 * (d * (d - 1) - 2 * (S - 1).reduce_rowwise())
    else:
        closed = S.mxm(edges, "plus_pair", mask=S).reduce_rowwise()
        d = S.pattern().reduce_rowwise()
        possible = d * (d - 1)
    return _graph.filled(closed / possible, _graph.vertices(A)).named("clustering")
