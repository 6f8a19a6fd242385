"""The part of a graph around a vertex."""

import math

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms import _distances, _graph
from graphulo_client.algorithms._command import WEIGHTED, Option, command
from graphulo_client.algorithms._common import require_matrix
from graphulo_client.algorithms._graph import Vertices
from graphulo_client.algorithms._traversal import bfs


@command(
    "Find the edges among the vertices near one.",
    example="friends --vertex 1 --radius 2",
    vertex=Option("The centre. Repeat it for several.", "--vertex", "VERTEX", list[str]),
    radius="How far to go.",
    center=Option("Whether to keep the centre's own edges.", "--center/--no-center"),
    undirected=Option("Go against the edges too.", "--both-ways"),
    distance=WEIGHTED,
)
def ego_graph(
    A: Matrix,
    vertex: Vertices,
    radius: float = 1,
    *,
    center: bool = True,
    undirected: bool = False,
    distance: str | None = None,
) -> Matrix:
    """Return the entries among the vertices within `radius` of a vertex, or of any of several.

    The search follows the edges' direction unless `undirected` is set. It counts hops unless you
    pass `distance="weight"`. With `center=False`, the vertex itself is left out.

    Cost: that of `bfs` to this depth, or of `bellman_ford`, and the rows of the vertices found.

    >>> list(ego_graph(db.from_triples(list("aabc"), list("bccd")), "a").to_dict())
    [('a', 'b'), ('a', 'c'), ('b', 'c')]
    """
    near = within(A, vertex, radius, undirected=undirected, distance=distance)
    if not center:
        near = _graph.without(near, _graph.as_vector(A, vertex))
    return A[near, near]


def within(
    A: Matrix, vertex: Vertices, radius: float, *, undirected: bool, distance: str | None
) -> Vector:
    require_matrix(A)
    _graph.require_number(radius, "radius", 0)
    centres = _graph.some_vertices(A, vertex)
    edges = _graph.weights(A, distance) if distance else A
    if undirected:
        edges = edges if distance else edges.pattern()
        edges = edges.ewise_add(edges.T, "min").compute()
    if distance:
        return _distances.from_nearest(edges, centres).select("<=", radius).compute()
    return bfs(edges, centres, None if radius == math.inf else int(radius)).compute()
