"""Graph algorithms, each written over the public matrix API alone."""

from graphulo_client.algorithms._all_pairs import floyd_warshall, johnson
from graphulo_client.algorithms._centrality import degree_centrality, degrees
from graphulo_client.algorithms._cliques import find_cliques, planted_clique
from graphulo_client.algorithms._communities import label_propagation, modularity
from graphulo_client.algorithms._components import (
    connected_components,
    strongly_connected_components,
)
from graphulo_client.algorithms._cores import core_number, k_core
from graphulo_client.algorithms._ego import ego_graph
from graphulo_client.algorithms._embeddings import fast_rp, random_walks
from graphulo_client.algorithms._enumerations import (
    all_shortest_paths,
    all_simple_paths,
    shortest_simple_paths,
    simple_cycles,
)
from graphulo_client.algorithms._forests import minimum_spanning_tree
from graphulo_client.algorithms._inverse import inverse
from graphulo_client.algorithms._isomorphism import is_isomorphic, weisfeiler_lehman_hash
from graphulo_client.algorithms._leiden import leiden, louvain
from graphulo_client.algorithms._neighbor_matching import neighbor_matching
from graphulo_client.algorithms._nmf import nmf
from graphulo_client.algorithms._path_centrality import betweenness_centrality, closeness_centrality
from graphulo_client.algorithms._paths import astar_path, bellman_ford, shortest_path
from graphulo_client.algorithms._prediction import emerging_communities, predict_links
from graphulo_client.algorithms._similarity import cosine_similarity, jaccard
from graphulo_client.algorithms._spectral import (
    eigenvector_centrality,
    hits,
    katz_centrality,
    nominate_vertices,
    pagerank,
)
from graphulo_client.algorithms._subgraphs import k_truss, triangle_count
from graphulo_client.algorithms._svd import pca, svd
from graphulo_client.algorithms._topics import tfidf, topics
from graphulo_client.algorithms._traversal import bfs, bfs_tree, dfs
from graphulo_client.algorithms._triangles import clustering, triangles
from graphulo_client.algorithms._trusses import k_truss_incidence, truss_decomposition

__all__ = [
    "all_shortest_paths",
    "all_simple_paths",
    "astar_path",
    "bellman_ford",
    "betweenness_centrality",
    "bfs",
    "bfs_tree",
    "closeness_centrality",
    "clustering",
    "connected_components",
    "core_number",
    "cosine_similarity",
    "degree_centrality",
    "degrees",
    "dfs",
    "ego_graph",
    "eigenvector_centrality",
    "emerging_communities",
    "fast_rp",
    "find_cliques",
    "floyd_warshall",
    "hits",
    "inverse",
    "is_isomorphic",
    "jaccard",
    "johnson",
    "k_core",
    "k_truss",
    "k_truss_incidence",
    "katz_centrality",
    "label_propagation",
    "leiden",
    "louvain",
    "minimum_spanning_tree",
    "modularity",
    "neighbor_matching",
    "nmf",
    "nominate_vertices",
    "pagerank",
    "pca",
    "planted_clique",
    "predict_links",
    "random_walks",
    "shortest_path",
    "shortest_simple_paths",
    "simple_cycles",
    "strongly_connected_components",
    "svd",
    "tfidf",
    "topics",
    "triangle_count",
    "triangles",
    "truss_decomposition",
    "weisfeiler_lehman_hash",
]
