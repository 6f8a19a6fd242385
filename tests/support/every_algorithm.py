"""A call of each algorithm whose answers can be compared, and a graph with hidden cells for it."""

from collections.abc import Iterator

import graphulo_client as graphulo
from tests.support.graphs import both_ways, clustered_graph, matrix_of

OPEN = both_ways(clustered_graph(2))
# A hidden vertex that is next to every other, and hidden weight on edges that are open too.
HIDDEN = {edge: 7 for u, _ in OPEN for edge in ((u, "covert"), ("covert", u))} | dict.fromkeys(
    list(OPEN)[::5], 1000
)

# An algorithm that needs nothing but a graph does not have to be listed.
_CALLS = {
    "degrees": lambda A: graphulo.degrees(A, weighted=True).to_dict(),
    "jaccard": lambda A: graphulo.jaccard(A).to_dict(),
    "k_truss": lambda A: graphulo.k_truss(A, 4).to_dict(),
    "k_truss_incidence": lambda A: (
        graphulo.k_truss_incidence(graphulo.to_incidence(A.select("triu").pattern()), 4).nnz
    ),
    "triangle_count": graphulo.triangle_count,
    "truss_decomposition": lambda A: graphulo.truss_decomposition(A).to_dict(),
}


def answer(name, *arguments, part=None, **options):
    def run(A):
        result = getattr(graphulo, name)(A, *arguments, **options)
        result = result if part is None else result[part]
        if isinstance(result, graphulo.Matrix | graphulo.Vector):
            return {
                k: v if isinstance(v, str) else round(v, 6) for k, v in result.to_dict().items()
            }
        return sorted(result) if isinstance(result, Iterator) else result

    return run


def path_length(search):
    return lambda A: len(search(A.pattern(), "17", "44"))


_CALLS |= {
    **{name: answer(name, 0) for name in ("bellman_ford", "bfs", "bfs_tree", "dfs")},
    **{name: answer(name, 2, part=0) for name in ("nmf", "pca", "svd")},
    **{name: answer(name, 3) for name in ("fast_rp", "random_walks", "simple_cycles")},
    "all_shortest_paths": answer("all_shortest_paths", 17, 44),
    "all_simple_paths": answer("all_simple_paths", 17, 44, 3),
    "shortest_simple_paths": path_length(
        lambda *given: next(graphulo.shortest_simple_paths(*given))
    ),
    "ego_graph": answer("ego_graph", 0),
    "astar_path": path_length(graphulo.astar_path),
    "emerging_communities": lambda A: graphulo.emerging_communities(A["0", :], A).to_dict(),
    "hits": answer("hits", tol=1e-3, part=0),
    "inverse": lambda A: answer("inverse")(A + A.reduce_rowwise().diag() * 2),
    "is_isomorphic": lambda A: graphulo.is_isomorphic(A, matrix_of(A.database, OPEN)),
    "katz_centrality": answer("katz_centrality", 0.01),
    "modularity": lambda A: graphulo.modularity(A, graphulo.degrees(A)),
    "neighbor_matching": answer("neighbor_matching", tol=0.1),
    "nominate_vertices": answer("nominate_vertices", 0),
    "shortest_path": path_length(graphulo.shortest_path),
    "topics": answer("topics", 2, part=2),
}


ONE_OF_EACH_CLASS = ("bfs", "k_truss", "pagerank", "jaccard", "leiden", "simple_cycles")


def run(name, A):
    return _CALLS.get(name, answer(name))(A)
