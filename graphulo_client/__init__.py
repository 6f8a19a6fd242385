"""Graph algorithms as linear algebra, run inside Apache Accumulo's tablet servers."""

import importlib
from typing import TYPE_CHECKING, Any

from graphulo_client.errors import (
    AccessDeniedError,
    ConnectionFailedError,
    ConvergenceError,
    FileFormatError,
    GraphuloError,
    GraphuloWarning,
    IntegerOverflowError,
    InvalidArgumentError,
    LabelNotFoundError,
    NegativeCycleError,
    NoPathError,
    NotANumberError,
    ServerError,
    TableExistsError,
    TableNotFoundError,
)

if TYPE_CHECKING:
    from graphulo_client._algebra.indexing import d4m_range, prefix
    from graphulo_client._algebra.matrix import Matrix
    from graphulo_client._algebra.vector import Vector
    from graphulo_client._connect import connect
    from graphulo_client._database import Database
    from graphulo_client._functions.operators import (
        Semiring,
        binary,
        java_operator,
        monoid,
        semiring,
        unary,
    )
    from graphulo_client._pictures import plot_degrees, plot_sparsity, plot_subgraph, plot_topics
    from graphulo_client._profile import profile
    from graphulo_client._schemas import (
        from_degree_table,
        from_incidence,
        from_single_table,
        to_degree_table,
        to_incidence,
        to_single_table,
    )
    from graphulo_client.algorithms import (
        astar_path,
        bellman_ford,
        betweenness_centrality,
        bfs,
        bfs_tree,
        closeness_centrality,
        clustering,
        connected_components,
        core_number,
        cosine_similarity,
        degree_centrality,
        degrees,
        dfs,
        eigenvector_centrality,
        emerging_communities,
        find_cliques,
        floyd_warshall,
        hits,
        inverse,
        is_isomorphic,
        jaccard,
        johnson,
        k_core,
        k_truss,
        k_truss_incidence,
        katz_centrality,
        label_propagation,
        modularity,
        neighbor_matching,
        nmf,
        nominate_vertices,
        pagerank,
        pca,
        planted_clique,
        predict_links,
        shortest_path,
        strongly_connected_components,
        svd,
        tfidf,
        topics,
        triangle_count,
        triangles,
        truss_decomposition,
        weisfeiler_lehman_hash,
    )

__all__ = [
    "AccessDeniedError",
    "ConnectionFailedError",
    "ConvergenceError",
    "Database",
    "FileFormatError",
    "GraphuloError",
    "GraphuloWarning",
    "IntegerOverflowError",
    "InvalidArgumentError",
    "LabelNotFoundError",
    "Matrix",
    "NegativeCycleError",
    "NoPathError",
    "NotANumberError",
    "Semiring",
    "ServerError",
    "TableExistsError",
    "TableNotFoundError",
    "Vector",
    "astar_path",
    "bellman_ford",
    "betweenness_centrality",
    "bfs",
    "bfs_tree",
    "binary",
    "closeness_centrality",
    "clustering",
    "connect",
    "connected_components",
    "core_number",
    "cosine_similarity",
    "d4m_range",
    "degree_centrality",
    "degrees",
    "dfs",
    "eigenvector_centrality",
    "emerging_communities",
    "find_cliques",
    "floyd_warshall",
    "from_degree_table",
    "from_incidence",
    "from_single_table",
    "hits",
    "inverse",
    "is_isomorphic",
    "jaccard",
    "java_operator",
    "johnson",
    "k_core",
    "k_truss",
    "k_truss_incidence",
    "katz_centrality",
    "label_propagation",
    "modularity",
    "monoid",
    "neighbor_matching",
    "nmf",
    "nominate_vertices",
    "pagerank",
    "pca",
    "planted_clique",
    "plot_degrees",
    "plot_sparsity",
    "plot_subgraph",
    "plot_topics",
    "predict_links",
    "prefix",
    "profile",
    "semiring",
    "shortest_path",
    "strongly_connected_components",
    "svd",
    "tfidf",
    "to_degree_table",
    "to_incidence",
    "to_single_table",
    "topics",
    "triangle_count",
    "triangles",
    "truss_decomposition",
    "unary",
    "weisfeiler_lehman_hash",
]

# Lightest first. `import networkx` loads this package, and `graphulo tables` needs no NumPy.
_LAZY_MODULES = (
    "_connect",
    "_profile",
    "_algebra.indexing",
    "_algebra.matrix",
    "_functions.operators",
    "algorithms",
    "_schemas",
    "_pictures",
)


def __getattr__(name: str) -> Any:
    if name in __all__:
        for module in _LAZY_MODULES:
            members = vars(importlib.import_module(f"{__name__}.{module}"))
            if name in members:
                return members[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
