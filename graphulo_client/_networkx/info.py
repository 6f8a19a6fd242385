"""What NetworkX learns of the backend at its own import, which must stay light."""

from typing import Any

ADAPTERS = {
    "centrality": (
        "betweenness_centrality",
        "closeness_centrality",
        "degree_centrality",
        "eigenvector_centrality",
        "hits",
        "in_degree_centrality",
        "katz_centrality",
        "out_degree_centrality",
        "pagerank",
    ),
    "communities": (
        "asyn_lpa_communities",
        "label_propagation_communities",
        "leiden_communities",
        "leiden_partitions",
        "louvain_communities",
        "louvain_partitions",
        "modularity",
    ),
    "components": (
        "connected_components",
        "is_connected",
        "is_strongly_connected",
        "is_weakly_connected",
        "node_connected_component",
        "number_connected_components",
        "number_strongly_connected_components",
        "number_weakly_connected_components",
        "strongly_connected_components",
        "weakly_connected_components",
    ),
    "counts": ("is_empty", "isolates", "number_of_isolates", "number_of_selfloops"),
    "enumerations": (
        "all_shortest_paths",
        "all_simple_paths",
        "shortest_simple_paths",
        "simple_cycles",
    ),
    "paths": (
        "all_pairs_bellman_ford_path_length",
        "all_pairs_dijkstra_path_length",
        "all_pairs_shortest_path_length",
        "astar_path",
        "bellman_ford_path",
        "bellman_ford_path_length",
        "dijkstra_path",
        "dijkstra_path_length",
        "floyd_warshall",
        "johnson",
        "negative_edge_cycle",
        "shortest_path",
        "shortest_path_length",
        "single_source_bellman_ford_path_length",
        "single_source_dijkstra_path_length",
    ),
    "prediction": ("adamic_adar_index", "jaccard_coefficient", "resource_allocation_index"),
    "structure": (
        "average_clustering",
        "clustering",
        "core_number",
        "ego_graph",
        "find_cliques",
        "is_isomorphic",
        "k_core",
        "k_truss",
        "minimum_spanning_tree",
        "transitivity",
        "triangles",
    ),
    "traversal": (
        "ancestors",
        "bfs_layers",
        "bfs_tree",
        "descendants",
        "descendants_at_distance",
        "dfs_preorder_nodes",
        "has_path",
        "single_source_shortest_path_length",
    ),
}
"""NetworkX's functions, under the module of this package that has each."""

READERS = (
    "adjacency_matrix",
    "get_edge_attributes",
    "get_node_attributes",
    "is_isolate",
    "reverse",
    "to_dict_of_lists",
    "to_numpy_array",
    "to_pandas_adjacency",
    "to_pandas_edgelist",
    "to_scipy_sparse_array",
)
"""Those that compute nothing, so that NetworkX's own code runs on the graph's reading interface."""


def get_info() -> dict[str, Any]:
    return {
        "backend_name": "graphulo",
        "project": "graphulo-client",
        "package": "graphulo_client",
        "short_summary": "Runs inside Apache Accumulo's tablet servers.",
        "default_config": {"database": None},
        "functions": {name: {} for names in (*ADAPTERS.values(), READERS) for name in names},
    }
