"""Links that are likely to come, and groups that are forming. Both ignore direction and weights."""

from typing import Literal, get_args

import numpy as np

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client.algorithms import _graph
from graphulo_client.algorithms._command import (
    OTHER_GRAPH,
    TOP_K,
    command,
    vertex_list,
)
from graphulo_client.algorithms._common import require_choice, require_integer, simple_undirected
from graphulo_client.algorithms._components import connected_components
from graphulo_client.algorithms._graph import Vertices

Method = Literal["common_neighbors", "jaccard", "adamic_adar", "resource_allocation", "katz"]


@command(
    "Score each vertex's best non-neighbours.",
    example="friends --top-k 3",
    method="How to score a pair.",
    top_k=TOP_K,
    vertices=vertex_list("--vertex", "Only for these vertices."),
)
def predict_links(
    A: Matrix,
    method: Method = "adamic_adar",
    *,
    top_k: int = 10,
    vertices: Vertices | None = None,
    beta: float = 0.005,
) -> Matrix:
    """Return the scores of the `top_k` best non-neighbours of each vertex, or of the `vertices`.

    Direction, weights and self loops are ignored. Ties go to the label that sorts first.

    Formula: the sum over common neighbours of 1 ("common_neighbors"), of 1 / log(degree)
    ("adamic_adar") or of 1 / degree ("resource_allocation"); their share of all the pair's
    neighbours ("jaccard"); or beta ** length summed over walks of two and three edges ("katz").

    Cost: one multiply of sum(degree ** 2) products, and for "katz" a second, far larger. The
    selection rides along, so only the best pairs are stored.

    >>> predict_links(db.from_triples(["a", "b"], ["b", "c"]), "resource_allocation").to_dict()
    {('a', 'c'): 0.5, ('c', 'a'): 0.5}
    """
    require_choice(method, "method", get_args(Method))
    require_integer(top_k, "top_k", least=1)
    _graph.require_number(beta, "beta", 0, 1)
    edges = simple_undirected(A)
    own = edges if vertices is None else edges[_graph.start_vertices(A, vertices), :]
    degree = edges.reduce_rowwise()
    if method == "katz":
        scores = ((own @ edges) * beta + own).mxm(edges, mask=~own.S) * beta**2
    elif method in ("common_neighbors", "jaccard"):
        scores = own.mxm(edges, "plus_pair", mask=~own.S)
    else:
        rarity = degree.select(">", 1).apply(np.log if method == "adamic_adar" else "identity")
        scores = own.apply(lambda _, u, v: 1 / rarity[v]).mxm(edges, "plus_first", mask=~own.S)
    if method == "jaccard":
        scores = scores.apply(lambda n, u, v: n / (degree.get(u, 0) + degree.get(v, 0) - n))
    return scores.select("offdiag").select("top_k", top_k)


@command(
    "Find the groups that are denser in a later snapshot.",
    example="friends_before friends",
    after=OTHER_GRAPH,
    min_gain="The common neighbours a new edge must gain.",
    min_size="Leave out smaller groups.",
)
def emerging_communities(
    before: Matrix, after: Matrix, *, min_gain: int = 2, min_size: int = 4
) -> Vector:
    """Return the members of the groups that grew denser, each group named by its first label.

    Direction, weights and self loops are ignored. Raise `min_gain` if the graph changed a lot.

    Formula: keep the new edges whose ends gained `min_gain` or more common neighbours. One new edge
    between old acquaintances gains none, so scattered growth drops out. The groups are the
    components of the edges kept, if they have `min_size` vertices and more edges than before.

    Cost: two multiplies masked by the new edges, and `connected_components` of those kept.

    >>> before = db.from_triples(list("abx"), list("bxy"))
    >>> after = before + db.from_triples(list("aabbc"), list("cdcdd"))
    >>> emerging_communities(before, after).to_dict()
    {'a': 'a', 'b': 'a', 'c': 'a', 'd': 'a'}
    """
    require_integer(min_gain, "min_gain", least=1)
    require_integer(min_size, "min_size", least=2)
    old, now = simple_undirected(before), simple_undirected(after)
    new = now.apply("identity", mask=~old.S)
    gain = now.mxm(now, "plus_pair", mask=new) - old.mxm(old, "plus_pair", mask=new)
    member = connected_components(gain.select(">=", min_gain)).one_hot()
    growth = (now - old).mxm(member, mask=member).reduce_columnwise()
    groups = member.reduce_columnwise().select(">=", min_size)[growth.select(">", 0)]
    return member[:, groups].argmax_rowwise().named("community")
