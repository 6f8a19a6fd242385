"""Breadth-first and depth-first search. Edges lead from row to column, whatever their values."""

import math
from itertools import count
from typing import Literal

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._labels import Label
from graphulo_client.algorithms import _graph
from graphulo_client.algorithms._common import require_choice, require_integer, require_matrix
from graphulo_client.algorithms._graph import Vertices, without
from graphulo_client.algorithms._rows import Rows

# A search with no limit that gets this wide or deep is quicker with the whole table read once.
_WIDE = 1000
_DEEP = 10
_TOO_WIDE_TO_SEEK = 20_000


def bfs(
    A: Matrix,
    source: Vertices,
    depth_limit: int | None = None,
    *,
    min_degree: float = 0,
    max_degree: float = math.inf,
    degrees: Vector | None = None,
    incidence: Literal["oriented", "unoriented"] | None = None,
) -> Vector:
    """Return the number of hops to each vertex from the nearest source, which may be many.

    A vertex whose degree is outside `min_degree` and `max_degree` gets its level, but the search
    does not go on from it. With `degrees`, as from a degree table, its row is not even read. With
    `incidence`, A has a row for each edge, and is best opened with its transpose: `db["E", "ET"]`.

    Formula: the next frontier is the frontier times A, less the vertices that have a level.

    Cost: three steps for each level. With a `depth_limit`, only the frontiers' rows of a table are
    read, up to 20,000 at a time. Without, a search that gets wide or deep reads the table once.

    >>> A = db.from_triples(["a", "b", "c"], ["b", "c", "d"])
    >>> bfs(A, "a", depth_limit=2).to_dict()
    {'a': 0, 'b': 1, 'c': 2}
    """
    require_matrix(A)
    _require_depth(depth_limit)
    _graph.require_number(min_degree, "min_degree", 0)
    _graph.require_number(max_degree, "max_degree", min_degree)
    if incidence is not None:
        require_choice(incidence, "incidence", ("oriented", "unoriented"))
    by_vertex = A if incidence is None else A.T
    for each in (by_vertex, A):
        if each.table is None:
            each.compute()
    frontier = _graph.start_vertices(A, source) if incidence is None else _ends(A, source)
    levels = frontier * 0
    for level in count(1) if depth_limit is None else range(1, depth_limit + 1):
        is_long = depth_limit is None and (level > _DEEP or frontier.nnz > _WIDE)
        if A.table and (is_long or frontier.nnz > _TOO_WIDE_TO_SEEK):
            A = A.compute() if incidence else A.pattern().compute()
            by_vertex = A.T.compute() if incidence else A
        if (min_degree, max_degree) != (0, math.inf):
            known = _degrees(by_vertex, frontier) if degrees is None else degrees[frontier]
            frontier = known.select(lambda d: (d >= min_degree) & (d <= max_degree))
        frontier = without(_hop(A, frontier, incidence), levels).compute()
        if not frontier.nnz:
            break
        levels = frontier * level + levels
    return levels.named("level")


def _degrees(by_vertex: Matrix, frontier: Vector) -> Vector:
    return by_vertex.pattern()[frontier, :].reduce_rowwise()


def _ends(E: Matrix, source: Vertices) -> Vector:
    wanted = _graph.as_vector(E, source)
    _graph.require_vertices(wanted, _degrees(E.T, wanted))
    return wanted


def _hop(A: Matrix, frontier: Vector, incidence: str | None) -> Vector:
    if incidence is None:
        return frontier.vxm(A, "any_pair")
    if incidence == "unoriented":
        return frontier.vxm(A.T, "any_pair").compute().vxm(A, "any_pair")
    edges = A.T[frontier, :].select("<", 0).reduce_columnwise("any").compute()
    return A[edges, :].select(">", 0).pattern().reduce_columnwise("any")


def bfs_tree(A: Matrix, source: Vertices, depth_limit: int | None = None) -> Matrix:
    """Return a breadth-first tree: a 1 from each reached vertex's parent to it.

    Of several possible parents, the one whose label sorts first is taken.

    Cost: that of `bfs`, and one more pass over the rows that it reached.

    >>> A = db.from_triples(["a", "a", "b", "c"], ["b", "c", "d", "d"])
    >>> list(bfs_tree(A, "a").to_dict())
    [('a', 'b'), ('a', 'c'), ('b', 'd')]
    """
    level = bfs(A, source, depth_limit)
    inner = level if depth_limit is None else level.select("<", depth_limit)
    onward = A.pattern()[inner.compute(), :].select(lambda _, u, v: level[v] == level[u] + 1)
    return onward.T.select("top_k", 1).T


def dfs(A: Matrix, source: Label, depth_limit: int | None = None) -> list[str]:
    """Return the vertices that a depth-first search reaches, in preorder.

    Neighbours are tried in the order of their labels.

    Cost: the search is sequential by nature, so the client steers it. It fetches the rows of the
    vertices that it has seen, in batches, and holds them to the end.

    >>> dfs(db.from_triples(["a", "a", "b"], ["b", "c", "d"]), "a")
    ['a', 'b', 'd', 'c']
    """
    require_matrix(A)
    _require_depth(depth_limit)
    rows = Rows(A)
    _graph.start_vertices(A, [source])
    visited: dict[str, None] = {}
    stack = [(_graph.name_of(source), 0)]
    while stack:
        vertex, depth = stack.pop()
        if vertex not in visited:
            visited[vertex] = None
            if depth != depth_limit:
                stack += [(v, depth + 1) for v in reversed(rows[vertex]) if v not in visited]
    return list(visited)


def _require_depth(depth_limit: object) -> None:
    if depth_limit is not None:
        require_integer(depth_limit, "depth_limit", least=0)
