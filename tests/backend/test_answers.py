"""Every dispatched function gives NetworkX's answer, on tables and on graphs of awkward nodes."""

import random
from collections import Counter
from collections.abc import Iterator, Mapping, ValuesView
from functools import partial
from itertools import pairwise

import networkx as nx
import pytest

from graphulo_client._networkx.backend import convert_to_nx
from graphulo_client._networkx.info import ADAPTERS

EDGES = ["ab", "bc", "ca", "ba", "cd", "de", "ec", "db", "ef", "xy"]
AWKWARD = {"a": 1, "b": "1", "c": (0, 1), "d": frozenset("q"), "e": 2.5, "x": "", "z": -1}
# Earlier versions scale a sampled betweenness in other ways.
SAMPLES = 4 if tuple(map(int, nx.__version__.split(".")[:2])) >= (3, 6) else None
ANY_ORDER = {
    "connected_components",
    "strongly_connected_components",
    "weakly_connected_components",
    "find_cliques",
}
LISTINGS = {"all_shortest_paths", "all_simple_paths", "shortest_simple_paths", "simple_cycles"}


def arguments(name, nodes):
    """For the call that follows the graph."""
    a, b, c, *_, f = nodes[:6]
    if name.endswith(("_index", "_coefficient")):
        return {"ebunch": [(a, f), (b, c), (f, c), (a, nodes[-1])]}
    if name.startswith("single_source") or name in ("descendants", "ancestors", "bfs_tree"):
        return {"source": c}
    if name.startswith(("astar", "bellman", "dijkstra", "has_path", "all_s", "shortest_simple")):
        return {"source": a, "target": f}
    tight = {"tol": 1e-9, "max_iter": 1000}
    return {
        "betweenness_centrality": {"weight": "weight", "k": SAMPLES, "seed": 1},
        "bfs_layers": {"sources": [a, f]},
        "closeness_centrality": {"distance": "weight"},
        "descendants_at_distance": {"source": a, "distance": 2},
        "dfs_preorder_nodes": {"source": a},
        "ego_graph": {"n": a, "radius": 2.5, "distance": "weight"},
        "eigenvector_centrality": tight,
        "k_core": {"k": 2},
        "k_truss": {"k": 3},
        "katz_centrality": tight,
        "modularity": {"communities": [nodes[:3], nodes[3:]]},
        "node_connected_component": {"n": a},
        "pagerank": {"personalization": {a: 1, nodes[-1]: 2, "nobody": 5}, **tight},
        "shortest_path": {"target": f, "weight": "weight"},
        "shortest_path_length": {"source": a},
    }.get(name, {})


def graph_of(kind, *, awkward):
    """Its weights leave no two paths equally long."""
    draw, graph = random.Random(4), kind()
    graph.add_nodes_from("abcdefxyz" if awkward else "abcdefxy")
    for u, v in sorted(EDGES + ["ab", "de"] * graph.is_multigraph()):
        graph.add_edge(u, v, weight=1 + draw.random())
    return nx.relabel_nodes(graph, AWKWARD) if awkward else graph


def comparable(name, answer):
    answer = convert_to_nx(answer)
    if isinstance(answer, nx.Graph):
        return {node: dict(near) for node, near in answer.adjacency()}
    if name in ANY_ORDER:
        return set(map(frozenset, answer))
    if name in LISTINGS:
        return Counter(map(frozenset if name == "simple_cycles" else tuple, answer))
    if name == "bfs_layers":
        return list(map(set, answer))
    return list(answer) if isinstance(answer, Iterator | ValuesView) else answer


def assert_same(ours, theirs):
    if isinstance(theirs, Mapping):
        assert ours.keys() == theirs.keys()
        for key in theirs:
            assert_same(ours[key], theirs[key])
    elif isinstance(theirs, list | tuple):
        for pair in zip(ours, theirs, strict=True):
            assert_same(*pair)
    else:
        assert ours == (pytest.approx(theirs, abs=1e-5) if isinstance(theirs, float) else theirs)


def assert_stable(graph, communities):
    """Label propagation may end anywhere that each node is with the most of its neighbours."""
    communities = list(communities)
    assert nx.community.is_partition(graph, communities)
    for community in communities:
        for node in community:
            near = set(graph[node])
            assert len(near & community) == max(len(near & each) for each in communities)


COMPUTED = [name for names in ADAPTERS.values() for name in names]


def is_declined(name, graph):
    """As docs/networkx.md lists. Any other call that is declined is a failure."""
    propagation = ("asyn_lpa_communities", "label_propagation_communities")
    only_undirected = ("asyn_lpa_communities", "core_number", "k_core", "transitivity")
    return (
        (name in only_undirected and graph.is_directed())
        or (name in ("is_isomorphic", "triangles") and graph.is_multigraph())
        or (name in propagation and nx.number_of_selfloops(graph) > 0)
    )


def check_division(name, graph, call):
    """NetworkX has no Leiden of its own, and takes no directed graph for it."""
    if name.startswith("leiden") and graph.is_directed():
        with pytest.raises((nx.NetworkXNotImplemented, NotImplementedError)):
            call()
        return False
    found = list(call())[-1] if name.endswith("_partitions") else call()
    theirs = nx.community.louvain_communities(graph, seed=1)
    assert nx.community.modularity(graph, found) >= nx.community.modularity(graph, theirs) - 0.02
    return True


def check(name, graph, given, **how):
    """Returns whether both have an answer. Where NetworkX has none, the backend must have none."""
    function = getattr(nx, name, None) or getattr(nx.community, name)
    call = partial(function, **arguments(name, list(graph)))
    if name.startswith(("leiden", "louvain")):
        return check_division(name, graph, partial(call, given, seed=1, **how))
    if name == "is_isomorphic":
        how = {"backend": "graphulo"}  # NetworkX asks for this where the graphs are of two kinds.
        other = type(graph)()
        other.add_nodes_from(reversed(list(graph)))
        other.add_edges_from(graph.edges())
        call = partial(call, G2=nx.convert_node_labels_to_integers(other))
    try:
        theirs = comparable(name, call(graph))
    except nx.NetworkXNotImplemented:
        with pytest.raises((nx.NetworkXNotImplemented, NotImplementedError)):
            call(given, **how)
        return False
    if is_declined(name, graph):
        with pytest.raises(NotImplementedError):
            comparable(name, call(given, **how))
        return False
    ours = comparable(name, call(given, **how))
    if name.endswith("_communities"):
        assert_stable(graph, ours)
    else:
        assert_same(ours, theirs)
    return True


@pytest.fixture(scope="module")
def tables(db, table_name):
    graphs = [graph_of(kind, awkward=False) for kind in (nx.Graph, nx.DiGraph)]
    return [(graph, db.from_networkx(graph).save(table_name()).table) for graph in graphs]


@pytest.mark.parametrize("name", COMPUTED)
def test_on_a_table(db, tables, name):
    answered = [check(name, graph, db[table].as_networkx()) for graph, table in tables]
    assert any(answered)


@pytest.mark.long
@pytest.mark.parametrize("name", COMPUTED)
def test_on_every_kind_of_graph(configured, name):
    for has_loops in (False, True):
        kinds = (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)
        graphs = [graph_of(kind, awkward=True) for kind in kinds]
        for graph in graphs if has_loops else ():
            graph.add_weighted_edges_from([("1", "1", 0.5), ("y", "y", 2)])
        answered = [check(name, graph, graph, backend="graphulo") for graph in graphs]
        assert any(answered) or has_loops


@pytest.mark.parametrize("name", ["pagerank", "k_truss", "connected_components", "dijkstra_path"])
def test_on_awkward_nodes(configured, name):
    graph = graph_of(nx.Graph, awkward=True)
    assert check(name, graph, graph, backend="graphulo")


@pytest.mark.parametrize("name", ["eigenvector_centrality", "number_connected_components"])
def test_on_nodes_with_no_edges(configured, name):
    graph = nx.empty_graph(6)
    assert check(name, graph, graph, backend="graphulo")


def test_a_subgraph_of_a_table_keeps_its_nodes_that_have_no_edge(db, tables):
    near = nx.ego_graph(db[tables[0][1]].as_networkx(), "e", center=False)
    assert (sorted(near), "f" in near, "a" in near) == (list("cdf"), True, False)
    assert sorted(map(sorted, nx.connected_components(near))) == [["c", "d"], ["f"]]


def test_every_pair_that_is_no_edge_is_scored(db, tables):
    graph, table = tables[0]
    ours, theirs = (
        {frozenset(pair): score for *pair, score in nx.jaccard_coefficient(each)}
        for each in (db[table].as_networkx(), graph)
    )
    assert_same(ours, theirs)


def test_a_function_gives_the_lengths_and_hides_edges(configured):
    def length(u, v, data):
        return None if {u, v} == {0, 5} else u + v

    path = nx.shortest_path(nx.cycle_graph(6), 0, 5, weight=length, backend="graphulo")
    assert list(pairwise(path)) == list(nx.path_graph(6).edges)
