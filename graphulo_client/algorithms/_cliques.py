"""Cliques. The database prunes, and the client searches what is left."""

from collections.abc import Iterator

from graphulo_client._algebra.graph_kernels import neighbourhood_batches
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.rows import rows_of
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms import _graph
from graphulo_client.algorithms._command import (
    command,
)
from graphulo_client.algorithms._common import require_integer, simple_undirected
from graphulo_client.algorithms._cores import k_core
from graphulo_client.algorithms._subgraphs import k_truss

Neighbours = dict[str, set[str]]

_POWER_ITERATIONS = 30
_MOST_CANDIDATES = 2000


@command(
    "List the maximal cliques, one to a line.",
    example="friends --min-size 4",
    min_size="Leave out smaller ones.",
)
def find_cliques(A: Matrix, min_size: int = 2) -> Iterator[list[str]]:
    """Yield the maximal cliques of `min_size` vertices or more, each as a sorted list.

    Direction, weights and self loops are ignored.

    Formula: such cliques lie in the `min_size`-truss, which the database computes. The client then
    runs Bron and Kerbosch's search with pivots, on the neighbourhoods of a batch of its vertices at
    a time.

    Cost: that of `k_truss`, and then exponential at worst. Raise `min_size` to prune more.

    >>> list(find_cliques(db.from_triples(list("abcc"), list("bcad")), 3))
    [['a', 'b', 'c']]
    """
    require_integer(min_size, "min_size", least=2)
    return _cliques(k_truss(A, min_size).compute(), min_size)


def _cliques(edges: Matrix, min_size: int) -> Iterator[list[str]]:
    degree = edges.reduce_rowwise().to_dict()
    order = sorted(degree, key=degree.__getitem__)
    rank = {vertex: place for place, vertex in enumerate(order)}
    for batch in neighbourhood_batches(order):
        near = edges[batch, :].reduce_columnwise("any") + _graph.as_vector(edges, batch)
        neighbours = _neighbours(edges[near, near])
        for vertex in batch:
            later = {each for each in neighbours[vertex] if rank[each] > rank[vertex]}
            yield from _extend(neighbours, vertex, later, min_size)


def _extend(
    neighbours: Neighbours, first: str, later: set[str], min_size: int
) -> Iterator[list[str]]:
    stack = [([first], later, neighbours[first] - later)]
    while stack:
        clique, candidates, excluded = stack.pop()
        if len(clique) + len(candidates) < min_size:
            continue
        if not candidates:
            yield from [] if excluded else [sorted(clique)]
            continue
        pivot = max(sorted(candidates | excluded), key=lambda v: len(candidates & neighbours[v]))
        for vertex in sorted(candidates - neighbours[pivot]):
            near = neighbours[vertex]
            stack.append(([*clique, vertex], candidates & near, excluded & near))
            candidates.remove(vertex)
            excluded.add(vertex)


@command(
    "List the vertices of a clique that stands out from a random background.",
    k="The size to expect.",
)
def planted_clique(A: Matrix, k: int | None = None) -> list[str]:
    """Return a clique that stands out from a random background, as a sorted list.

    It is always a maximal clique, but finding the largest is a heuristic, sure to work only for
    one of more than about sqrt(n) vertices. With the size k that you expect, the graph is first
    pruned to its (k - 1)-core, and the result is empty if that is. Direction, weights and self
    loops are ignored.

    Formula (Alon, Krivelevich and Sudakov, 1998): take the top k of the leading eigenvector of A
    less its density, and then the 2k vertices with the most neighbours among those. The client
    peels their subgraph to a clique, and extends that.

    Cost: 30 products with a vector, and a fetch of the edges among at most 2,000 vertices.

    >>> planted_clique(db.from_triples(list("aaabbcde"), list("bcdcddef")))
    ['a', 'b', 'c', 'd']
    """
    if k is not None:
        require_integer(k, "k", least=2)
    edges = simple_undirected(A) if k is None else k_core(A, k - 1)
    if not edges.nnz:
        return []
    scores, estimate = _leading_vector(edges)
    size = min(k or estimate, _MOST_CANDIDATES // 2)
    seeds = _graph.as_vector(edges, [vertex for vertex, _ in scores.top(size)])
    candidates = [vertex for vertex, _ in (seeds @ edges + seeds).top(2 * size)]
    clique = _peel(candidates, _neighbours(edges[candidates, candidates]))
    joining = (_graph.as_vector(edges, clique) @ edges).select("==", len(clique))
    while best := (joining.pattern() @ edges + joining)[joining].top(1):
        clique.add(vertex := best[0][0])
        joining = joining[list(rows_of(edges, [vertex])[vertex])]
    return sorted(clique)


def _peel(candidates: list[str], neighbours: Neighbours) -> set[str]:
    """Drops the vertex with the fewest neighbours among the rest, until they are a clique."""
    inside = {vertex: len(neighbours.get(vertex, ())) for vertex in candidates}
    while inside[weakest := min(inside, key=inside.__getitem__)] < len(inside) - 1:
        del inside[weakest]
        for vertex in neighbours.get(weakest, set()) & inside.keys():
            inside[vertex] -= 1
    return set(inside)


def _leading_vector(edges: Matrix) -> tuple[Vector, int]:
    """Of the edges less their density, and the size of the clique that its eigenvalue implies."""
    degree = edges.reduce_rowwise()
    density = edges.nnz / degree.nnz**2
    x, value = degree / degree.reduce_scalar("max"), 1.0
    for _ in range(_POWER_ITERATIONS):
        y = x.compute() @ edges - density * x.reduce_scalar()
        # Adding some of x keeps a negative eigenvalue from winning.
        if not (value := (y * y).reduce_scalar() ** 0.5):
            break
        x = x / 3 + y * (2 / 3 / value)
    sign = 1 if x.apply(lambda v: v * v * v).reduce_scalar() >= 0 else -1
    return x * sign, max(2, round(value / (1 - density)) + 1)


def _neighbours(edges: Matrix) -> Neighbours:
    neighbours: Neighbours = {}
    for row, column, _ in zip(*edges.to_triples(), strict=True):
        neighbours.setdefault(row, set()).add(column)
    return neighbours
