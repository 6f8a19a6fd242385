"""Traversals, components and shortest paths against NetworkX."""

import itertools
import random

import networkx as nx
import pytest

import graphulo_client as graphulo
from graphulo_client._plan.execution import steps


def named(components):
    return {vertex: min(component) for component in components for vertex in component}


def test_bfs(A, graph, table_name):
    saved = A.save(table_name()).table
    for matrix in (A, A.database[saved]):
        assert graphulo.bfs(matrix, 0).to_dict() == nx.shortest_path_length(graph, "0")
        nearest = nx.multi_source_dijkstra_path_length(graph, {"3", "96"}, 2, lambda *_: 1)
        assert graphulo.bfs(matrix, ["3", 96], 2).to_dict() == nearest


def test_bfs_does_not_go_on_from_vertices_of_the_wrong_degree(A, graph):
    degree = {vertex: len(graph[vertex]) for vertex in graph}
    start = next(vertex for vertex in graph if degree[vertex] == 3)
    kept = nx.DiGraph((u, v) for u in graph for v in graph[u] if 2 <= degree[u] <= 4)
    expected = nx.shortest_path_length(kept, start)
    assert expected != nx.shortest_path_length(graph, start)
    for degrees in (None, graphulo.degrees(A)):
        found = graphulo.bfs(A, start, min_degree=2, max_degree=4, degrees=degrees)
        assert found.to_dict() == expected


def test_bfs_on_an_incidence_table(A, graph, table_name):
    kind = "oriented" if graph.is_directed() else "unoriented"
    E = graphulo.to_incidence(A, oriented=graph.is_directed())
    found = graphulo.bfs(E.save(table_name(), transpose=table_name()), 0, incidence=kind)
    assert found.to_dict() == nx.shortest_path_length(graph, "0")


def test_a_few_hops_read_only_their_rows(db, table_name, monkeypatch):
    table = db.from_triples(range(5000), range(1, 5001)).save(table_name()).table
    sizes, store = [], steps.ReadyStep.store
    with monkeypatch.context() as patch:
        patch.setattr(steps.ReadyStep, "store", lambda s: sizes.append(kept := store(s)) or kept)
        assert graphulo.bfs(db[table], 70, 3).to_dict() == {"70": 0, "71": 1, "72": 2, "73": 3}
    assert 0 < max(each.entries for each in sizes) <= 4
    assert graphulo.bfs(db[table], 4980).to_dict() == {str(4980 + n): n for n in range(21)}


def test_bfs_tree(A, graph):
    level = nx.shortest_path_length(graph, "0")
    edges = graph.to_directed()
    parents = {v: [u for u in edges.pred[v] if level.get(u) == level[v] - 1] for v in level}
    expected = {(min(each), v): 1 for v, each in parents.items() if each}
    assert graphulo.bfs_tree(A, 0).to_dict() == expected


@pytest.mark.parametrize("limit", [None, 3])
def test_dfs(A, graph, limit):
    expected = nx.dfs_preorder_nodes(graph, "0", limit, sort_neighbors=sorted)
    assert graphulo.dfs(A, 0, limit) == list(expected)


@pytest.mark.parametrize("seed", range(4))
def test_components(db, seed):
    graph = nx.relabel_nodes(nx.gnm_random_graph(150, 90 + 40 * seed, seed, directed=True), str)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    A = db.from_networkx(graph)
    weak, strong = nx.weakly_connected_components, nx.strongly_connected_components
    assert graphulo.connected_components(A).to_dict() == named(weak(graph))
    assert graphulo.strongly_connected_components(A).to_dict() == named(strong(graph))


def with_negative_weights(graph):
    """Shifting by potentials keeps every cycle's length, some of which are zero."""
    potential = {vertex: random.Random(vertex).randint(0, 9) for vertex in graph}
    for u, v, data in graph.edges(data=True):
        data["weight"] += potential[u] - potential[v]
    return graph


@pytest.mark.parametrize("kind", ["undirected", "zeros", "negative", "floats"])
def test_distances_and_paths(db, make_graph, kind):
    weights = (0.25, 1.5, 2.75) if kind == "floats" else (0, 0, 1, 4)
    graph = make_graph(12, kind != "undirected", weights)
    A = db.from_networkx(with_negative_weights(graph) if kind == "negative" else graph)
    pairs = {
        (u, v): d for u, row in nx.all_pairs_bellman_ford_path_length(graph) for v, d in row.items()
    }
    assert graphulo.floyd_warshall(A).to_dict() == pairs
    assert graphulo.johnson(A).to_dict() == pairs
    distance = {v: d for (u, v), d in pairs.items() if u == "0"}
    assert graphulo.bellman_ford(A, 0).to_dict() == distance
    before = graphulo.shortest_path(A, 0, weight="weight").to_dict()
    assert nx.is_arborescence(nx.DiGraph((u, v) for v, u in before.items()))
    assert {v: distance[u] + graph[u][v]["weight"] for v, u in before.items()} | {
        "0": 0
    } == distance
    far = max(distance, key=distance.get)
    searches = [graphulo.shortest_path] + [graphulo.astar_path] * (kind != "negative")
    for search in searches:
        path = search(A, 0, far, weight="weight")
        assert (path[0], path[-1], nx.path_weight(graph, path, "weight")) == (
            "0",
            far,
            distance[far],
        )
        assert len(search(A, 0, far, weight=None)) == len(nx.shortest_path(graph, "0", far))
        assert search(A, 0, 0) == ["0"]
        with pytest.raises(graphulo.NoPathError, match="from '0' to '90'"):
            search(A, 0, 90)


@pytest.mark.parametrize("cycle", [["x"], ["x", "y"], [f"c{n}" for n in range(20)]])
def test_a_negative_cycle_is_named(db, cycle):
    edges = [("a", "b", 1), ("b", cycle[0], 1), (cycle[-1], "0", -5), (cycle[-1], cycle[0], -1)]
    edges += [(u, v, 0) for u, v in itertools.pairwise(cycle)]
    A = db.from_triples(*zip(*edges, strict=True))
    for search in (lambda: graphulo.bellman_ford(A, "a"), lambda: graphulo.floyd_warshall(A)):
        with pytest.raises(graphulo.NegativeCycleError, match="negative weight") as caught:
            search()
        assert caught.value.vertex in cycle
    assert graphulo.bellman_ford(A, 0).to_dict() == {"0": 0}


def test_all_pairs_are_estimated_first(db):
    A = db.from_triples([1, 2, 7], [2, 3, 8])
    for function in (graphulo.floyd_warshall, graphulo.johnson):
        with pytest.raises(graphulo.InvalidArgumentError, match=r"13 entries.*Raise max_entries"):
            function(A, max_entries=12)
        assert function(A, max_entries=13).nnz == 9
