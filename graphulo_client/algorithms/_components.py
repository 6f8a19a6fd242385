"""Connected components. Each is named by the first of its vertices' labels."""

from itertools import count

from graphulo_client._algebra import whole_algorithms
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms import _graph
from graphulo_client.algorithms._command import (
    command,
)
from graphulo_client.algorithms._common import require_matrix
from graphulo_client.algorithms._graph import without


@command("Name each vertex's component, ignoring direction.")
def connected_components(A: Matrix) -> Vector:
    """Return each vertex's component, named by its first label. Direction is ignored.

    Formula: union-find over the edges. If the vertices are past the memory budget, each points to
    the first of itself and its neighbours, P = P @ P takes it to the root of that tree, and
    P.T @ A @ P contracts the trees, until no edge is left.

    Cost: one pass on one server and a few on several, or else O(log n), whatever the diameter.

    >>> connected_components(db.from_triples(["b", "c", "x"], ["a", "b", "y"])).to_dict()
    {'a': 'a', 'b': 'a', 'c': 'a', 'x': 'x', 'y': 'x'}
    """
    require_matrix(A)
    edges = A.pattern()
    if (found := whole_algorithms.components(edges)) is not None:
        return found.named("component")
    left = _graph.vertices(edges.compute())
    roots = left.diag()
    while edges.nnz:
        hooks = _to_roots((edges.select("top_k", 1) + left.diag()).pattern().select("top_k", 1))
        roots = (roots @ hooks).compute()
        left = hooks.diag()
        between = edges.mxm(hooks, "any_pair").T.mxm(hooks, "any_pair").select("offdiag")
        edges = between.ewise_add(between.T, "any")
    return roots.argmax_rowwise().named("component")


def _to_roots(parents: Matrix) -> Matrix:
    while True:
        above = parents.mxm(parents, "any_pair")
        if not parents.apply("one", mask=~above.S).nnz:
            return parents
        parents = above


@command("Name each vertex's strongly connected component.")
def strongly_connected_components(A: Matrix) -> Vector:
    """Return each vertex's strongly connected component, named by its first label.

    Formula: Tarjan's search, if the graph fits in one server's memory budget. Otherwise Orzan's
    colouring: drop the vertices with no edge in or none out, and colour each other by the one of
    highest random rank that reaches it. Those that reach their own colour's vertex within that
    colour are its component. Repeat inside what is left of each colour.

    Cost: one pass, or else a few rounds, each of some steps for every hop of the longest search.

    >>> A = db.from_triples(["a", "b", "b"], ["b", "a", "c"])
    >>> strongly_connected_components(A).to_dict()
    {'a': 'a', 'b': 'a', 'c': 'c'}
    """
    require_matrix(A)
    if (named := whole_algorithms.strong_components(A := A.pattern())) is not None:
        return named.named("component")
    everyone = _graph.vertices(A.compute())
    membership = everyone.diag()
    edges = A.select("offdiag")
    for seed in count():
        inner = edges.reduce_rowwise("any") * edges.reduce_columnwise("any")
        edges = edges[inner, inner]
        if not edges.nnz:
            break
        colours = _colours(edges, inner.random(seed))
        edges = within_groups(edges, colours)
        found = _reaching(edges, colours.diag())
        membership = membership.assign(colours[found, :], found).compute()
        rest = without(inner, found)
        edges = edges[rest, rest]
    return _graph.named_by_first_member(membership, "component")


def within_groups(edges: Matrix, membership: Matrix) -> Matrix:
    """The edges whose ends are in the same group. Groups are told apart by 53 random bits."""
    group = membership @ membership.reduce_columnwise().random()
    return edges.select(lambda _, u, v: group[u] == group[v])


def _colours(edges: Matrix, ranks: Vector) -> Matrix:
    """A 1 in each vertex's row, under the highest ranking vertex that reaches it."""
    incoming = edges.T.compute()
    colours = changed = ranks.diag()
    while changed.nnz:
        offers = incoming.mxm(changed, "max_second")
        best = offers.ewise_add(colours, "max").select("top_k", 1).compute()
        colours, changed = best, best.apply("identity", mask=~colours.S)
    return colours.pattern()


def _reaching(edges: Matrix, targets: Vector) -> Vector:
    found = frontier = targets
    while frontier.nnz:
        frontier = edges.mxv(frontier, "any_pair", mask=~found.S)
        found = found.ewise_add(frontier, "any")
    return found
